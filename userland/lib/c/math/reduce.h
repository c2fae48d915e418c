#pragma once

#include "../format/float-bits.h"

/** An angle of (quadrant + fraction) quarter turns, where |fraction| is at most 1/2. */
typedef struct {
    unsigned quadrant;
    bool negative;
    /** |fraction| = mantissa * 2^exponent, with the mantissa's top bit set. */
    uint128_t mantissa;
    int exponent;
} quarter_turns_t;

/** Divides a finite magnitude of at least 1/2 by pi/2, however large it is. */
quarter_turns_t __to_quarter_turns(const float_parts_t *angle);
