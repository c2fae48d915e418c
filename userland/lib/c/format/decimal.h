/** The exact decimal expansion of a binary floating-point number. */
#pragma once

#include "float-bits.h"

/** The value 0.DIGITS * 10^point, without leading or trailing zeros. Zero has no digits. */
typedef struct {
    char *digits;
    int count;
    int point;
} decimal_t;

/** How many bytes of digits __decimal_expand may need. */
size_t __decimal_room(const float_parts_t *value);

decimal_t __decimal_expand(const float_parts_t *value, char *room);

/** Keeps `count` digits, which may be none or fewer, rounding to nearest with ties to even. */
void __decimal_round(decimal_t *decimal, long count);
