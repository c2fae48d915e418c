#pragma once

#include "../format/float-bits.h"
#include <errno.h>

/** The bits of the next number above or below `x`, which is not NaN. */
static inline uint128_t float_neighbour(const float_format_t *format, float_parts_t x,
                                        bool upwards) {
    uint128_t leading = (uint128_t)1 << (format->precision - 1);
    if (x.mantissa == 0)
        x.negative = !upwards;
    if (upwards != x.negative) {
        if (++x.mantissa == 2 * leading) {
            x.mantissa = leading;
            x.exponent++;
        }
    } else if (x.mantissa-- == leading && x.exponent > least_exponent(format)) {
        x.mantissa = 2 * leading - 1;
        x.exponent--;
    }
    // One step past the largest finite number is the encoding of infinity, and the other way round.
    x.kind = FLOAT_FINITE;
    uint128_t bits = float_pack(format, x);
    if (x.mantissa < leading || float_unpack(format, bits).kind == FLOAT_INFINITE)
        errno = ERANGE;
    return bits;
}
