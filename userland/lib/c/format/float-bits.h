/** Floating-point values as integers, so that one exact algorithm serves every format. */
#pragma once

#include "../internal.h"
#include <float.h>

typedef struct {
    /** Significant bits, the leading one included. */
    int precision;
    int exponent_bits;
    /** The x87 format stores its leading bit; the others imply it. */
    bool stores_leading_bit;
} float_format_t;

static const float_format_t FLOAT_FORMAT = {FLT_MANT_DIG, 8, false};
static const float_format_t DOUBLE_FORMAT = {DBL_MANT_DIG, 11, false};
static const float_format_t LONG_DOUBLE_FORMAT = {LDBL_MANT_DIG, 15, LDBL_MANT_DIG == 64};

typedef enum { FLOAT_FINITE, FLOAT_INFINITE, FLOAT_NAN } float_kind_t;

/** A finite value is mantissa * 2^exponent. */
typedef struct {
    uint128_t mantissa;
    int exponent;
    float_kind_t kind;
    bool negative;
} float_parts_t;

static inline int stored_bits(const float_format_t *format) {
    return format->precision - !format->stores_leading_bit;
}

/** The exponent of the last mantissa bit of subnormal numbers. */
static inline int least_exponent(const float_format_t *format) {
    return 3 - (1 << (format->exponent_bits - 1)) - format->precision;
}

static inline int bit_length(uint128_t value) {
    uint64_t high = value >> 64;
    return high ? 128 - __builtin_clzl(high) : value ? 64 - __builtin_clzl(value) : 0;
}

static inline float_parts_t float_unpack(const float_format_t *format, uint128_t bits) {
    uint128_t leading = (uint128_t)1 << (format->precision - 1);
    unsigned all_ones = (1u << format->exponent_bits) - 1;
    unsigned top = bits >> stored_bits(format);
    unsigned biased = top & all_ones;
    uint128_t fraction = bits & (leading - 1);
    return (float_parts_t){
        .mantissa = biased ? fraction | leading : fraction,
        .exponent = least_exponent(format) + (biased ? (int)biased - 1 : 0),
        .kind = biased != all_ones ? FLOAT_FINITE
                : fraction         ? FLOAT_NAN
                                   : FLOAT_INFINITE,
        .negative = top >> format->exponent_bits & 1,
    };
}

/** The reverse of float_unpack. A finite value must be in range, and normal or at least_exponent.
 */
static inline uint128_t float_pack(const float_format_t *format, float_parts_t parts) {
    uint128_t leading = (uint128_t)1 << (format->precision - 1);
    unsigned biased = parts.mantissa & leading ? parts.exponent - least_exponent(format) + 1 : 0;
    if (parts.kind != FLOAT_FINITE) {
        biased = (1u << format->exponent_bits) - 1;
        parts.mantissa = parts.kind == FLOAT_NAN ? leading | leading >> 1 : leading;
    }
    uint128_t top = (unsigned)parts.negative << format->exponent_bits | biased;
    uint128_t stored = format->stores_leading_bit ? parts.mantissa : parts.mantissa & ~leading;
    return top << stored_bits(format) | stored;
}

/** `value` without its low `count` bits, rounded to nearest with ties to even. */
static inline uint128_t shift_right_rounding(uint128_t value, int count) {
    if (count <= 0)
        return value;
    if (count >= 128)
        return 0;
    uint128_t half = (uint128_t)1 << (count - 1);
    uint128_t kept = value >> count, dropped = value & (2 * half - 1);
    return kept + (dropped > half || (dropped == half && (kept & 1)));
}

/** strtod for any format. Returns the value's bits. */
uint128_t __parse_float(const char *text, char **end, const float_format_t *format);
