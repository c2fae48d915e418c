#include "decimal.h"

enum { LIMB_DIGITS = 9, LIMB_BASE = 1000000000 };

/** A whole number in base 10^9, lowest limb first. */
typedef struct {
    uint32_t *limbs;
    int count;
} whole_t;

static void multiply_add(whole_t *whole, uint64_t factor, uint64_t carry) {
    for (int i = 0; i < whole->count; i++) {
        carry += whole->limbs[i] * factor;
        whole->limbs[i] = carry % LIMB_BASE;
        carry /= LIMB_BASE;
    }
    for (; carry > 0; carry /= LIMB_BASE)
        whole->limbs[whole->count++] = carry % LIMB_BASE;
}

static void multiply_by_power(whole_t *whole, unsigned base, int exponent) {
    while (exponent > 0) {
        uint64_t factor = 1;
        for (; exponent > 0 && factor <= UINT32_MAX / base; exponent--)
            factor *= base;
        multiply_add(whole, factor, 0);
    }
}

static void drop_trailing_zeros(decimal_t *decimal) {
    while (decimal->count > 0 && decimal->digits[decimal->count - 1] == '0')
        decimal->count--;
}

size_t __decimal_room(const float_parts_t *value) {
    // A factor of 2 adds under 0.31 digits, and one of 5 under 0.7.
    enum { MANTISSA_DIGITS = 40 };
    int growth = value->exponent >= 0 ? value->exponent * 31 / 100 : -value->exponent * 7 / 10;
    return MANTISSA_DIGITS + growth + LIMB_DIGITS;
}

decimal_t __decimal_expand(const float_parts_t *value, char *room) {
    if (value->mantissa == 0)
        return (decimal_t){room, 0, 1};
    uint128_t mantissa = value->mantissa;
    int exponent = value->exponent;
    for (; exponent < 0 && (mantissa & 0xFF) == 0; exponent += 8)
        mantissa >>= 8;

    // m * 2^-k is m * 5^k with the decimal point moved k places to the left.
    uint32_t limbs[__decimal_room(value) / LIMB_DIGITS + 1];
    whole_t whole = {limbs, 0};
    for (int shift = 96; shift >= 0; shift -= 32)
        multiply_add(&whole, 1ul << 32, (uint32_t)(mantissa >> shift));
    multiply_by_power(&whole, exponent >= 0 ? 2 : 5, exponent >= 0 ? exponent : -exponent);

    char *end = room + whole.count * LIMB_DIGITS, *digits = end;
    for (int i = 0; i < whole.count; i++) {
        for (int place = 0; place < LIMB_DIGITS; place++, limbs[i] /= 10)
            *--digits = '0' + limbs[i] % 10;
    }
    while (*digits == '0')
        digits++;
    decimal_t decimal = {digits, end - digits, end - digits + MIN(exponent, 0)};
    drop_trailing_zeros(&decimal);
    return decimal;
}

void __decimal_round(decimal_t *decimal, long count) {
    if (count >= decimal->count)
        return;
    char *digits = decimal->digits;
    bool is_tie = count >= 0 && digits[count] == '5' && count + 1 == decimal->count;
    bool round_up =
        is_tie ? count > 0 && digits[count - 1] % 2 : count >= 0 && digits[count] >= '5';
    decimal->count = MAX(count, 0);
    if (!round_up)
        return drop_trailing_zeros(decimal);

    while (decimal->count > 0 && digits[decimal->count - 1] == '9')
        decimal->count--;
    if (decimal->count > 0) {
        digits[decimal->count - 1]++;
    } else {
        digits[decimal->count++] = '1';
        decimal->point++;
    }
}
