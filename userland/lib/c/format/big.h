/** The few operations on large unsigned integers that exact decimal parsing needs. */
#pragma once

#include "../internal.h"

/** Lowest limb first, with no zero limb on top. The owner supplies enough limbs. */
typedef struct {
    uint64_t *limbs;
    int count;
} big_t;

static inline int big_bit_length(const big_t *big) {
    return big->count ? 64 * big->count - __builtin_clzl(big->limbs[big->count - 1]) : 0;
}

static inline void big_multiply_add(big_t *big, uint64_t factor, uint64_t carry) {
    for (int i = 0; i < big->count; i++) {
        uint128_t product = (uint128_t)big->limbs[i] * factor + carry;
        big->limbs[i] = product;
        carry = product >> 64;
    }
    if (carry)
        big->limbs[big->count++] = carry;
}

static inline void big_multiply_by_power(big_t *big, unsigned base, int exponent) {
    const uint64_t limit = UINT64_MAX / base;
    while (exponent > 0) {
        uint64_t factor = 1;
        for (; exponent > 0 && factor <= limit; exponent--)
            factor *= base;
        big_multiply_add(big, factor, 0);
    }
}

static inline bool big_is_less(const big_t *a, const big_t *b) {
    if (a->count != b->count)
        return a->count < b->count;
    for (int i = a->count - 1; i >= 0; i--) {
        if (a->limbs[i] != b->limbs[i])
            return a->limbs[i] < b->limbs[i];
    }
    return false;
}

/** Subtracts `b`, which is not larger than `a`. */
static inline void big_subtract(big_t *a, const big_t *b) {
    bool borrow = false;
    for (int i = 0; i < a->count; i++) {
        uint128_t difference = (uint128_t)a->limbs[i] - (i < b->count ? b->limbs[i] : 0) - borrow;
        a->limbs[i] = difference;
        borrow = difference >> 64;
    }
    while (a->count > 0 && a->limbs[a->count - 1] == 0)
        a->count--;
}
