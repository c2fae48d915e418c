/**
 * Numbers with twice the precision of a real, as an unevaluated sum. Functions work in pairs to
 * about eight bits beyond a real and round once, so that nearly all results are correctly rounded.
 */
#pragma once

#include "../tables.h"
#include "real.h"

/** `high` is the sum rounded to a real. */
typedef struct {
    real high, low;
} pair_t;

INLINE pair_t pair(real x) {
    return (pair_t){x, 0};
}

/** The exact sum, if `large` is 0 or no smaller than `small`. */
INLINE pair_t ordered_sum(real large, real small) {
    real sum = large + small;
    return (pair_t){sum, small - (sum - large)};
}

INLINE pair_t exact_sum(real a, real b) {
    real sum = a + b, b_part = sum - a;
    return (pair_t){sum, (a - (sum - b_part)) + (b - b_part)};
}

/** Two halves whose products with other such halves are exact. */
INLINE pair_t halves(real x) {
    real spread = x * (power_of_two((PRECISION + 1) / 2) + 1);
    real high = spread - (spread - x);
    return (pair_t){high, x - high};
}

INLINE pair_t exact_product(real a, real b) {
    pair_t x = halves(a), y = halves(b);
    real product = a * b;
    return (pair_t){product,
                    x.high * y.high - product + x.high * y.low + x.low * y.high + x.low * y.low};
}

INLINE pair_t from_table(const triple_t parts) {
    if (PRECISION == DBL_MANT_DIG)
        return (pair_t){parts[0], parts[1]};
    pair_t sum = ordered_sum(parts[0], parts[1]);
    return ordered_sum(sum.high, sum.low + parts[2]);
}

INLINE pair_t negate(pair_t x) {
    return (pair_t){-x.high, -x.low};
}

/** Multiplies by a power of two. */
INLINE pair_t rescale(pair_t x, real factor) {
    return (pair_t){x.high * factor, x.low * factor};
}

INLINE pair_t add_real(pair_t a, real b) {
    pair_t sum = exact_sum(a.high, b);
    return ordered_sum(sum.high, sum.low + a.low);
}

INLINE pair_t add(pair_t a, pair_t b) {
    pair_t sum = exact_sum(a.high, b.high);
    return ordered_sum(sum.high, sum.low + (a.low + b.low));
}

INLINE pair_t subtract(pair_t a, pair_t b) {
    return add(a, negate(b));
}

static inline pair_t multiply(pair_t a, pair_t b) {
    pair_t product = exact_product(a.high, b.high);
    return ordered_sum(product.high, product.low + (a.high * b.low + a.low * b.high));
}

static inline pair_t divide(pair_t a, pair_t b) {
    real quotient = a.high / b.high;
    pair_t back = exact_product(quotient, b.high);
    real rest = a.high - back.high - back.low + a.low - quotient * b.low;
    return ordered_sum(quotient, rest / b.high);
}

static pair_t pair_root(pair_t x) {
    if (x.high == 0)
        return pair(0);
    real root = square_root(x.high);
    pair_t square = exact_product(root, root);
    return ordered_sum(root, (x.high - square.high - square.low + x.low) / (2 * root));
}

/** What is left of a constant without its first 24 bits, whose products with an int are exact. */
INLINE pair_t after_head(pair_t constant) {
    return exact_sum(constant.high - (float)constant.high, constant.low);
}

/** The sum of coefficients[first + i * stride] * x^i for i below `count`. */
INLINE real polynomial(real x, const real *coefficients, int first, int stride, int count) {
    real sum = coefficients[first + (count - 1) * stride];
    for (int i = count - 2; i >= 0; i--)
        sum = sum * x + coefficients[first + i * stride];
    return sum;
}

/** How many terms of a series to take, if each is `bits` bits smaller than the one before. */
INLINE int terms(int bits) {
    return PRECISION / bits + 1;
}

#define ONE_OVER(n) ((real)1 / (n))

static const real INVERSE_FACTORIALS[] = {
    1,
    1,
    ONE_OVER(2),
    ONE_OVER(6),
    ONE_OVER(24),
    ONE_OVER(120),
    ONE_OVER(720),
    ONE_OVER(5040),
    ONE_OVER(40320),
    ONE_OVER(362880),
    ONE_OVER(3628800),
    ONE_OVER(39916800),
    ONE_OVER(479001600),
    ONE_OVER(6227020800),
    ONE_OVER(87178291200),
    ONE_OVER(1307674368000),
};

static const real INVERSE_ODD_NUMBERS[] = {
    1,
    ONE_OVER(3),
    ONE_OVER(5),
    ONE_OVER(7),
    ONE_OVER(9),
    ONE_OVER(11),
    ONE_OVER(13),
    ONE_OVER(15),
    ONE_OVER(17),
    ONE_OVER(19),
};
