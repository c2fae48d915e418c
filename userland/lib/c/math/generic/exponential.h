/** Exponentials, logarithms, powers and roots. */
#pragma once

#include "pair.h"

/** Beyond this, e^x and e^-x are far out of range. */
enum { EXP_LIMIT = REAL(MAX_EXP) };

/** e^x = 2^exponent * base * (1 + excess), with `base` from the table. */
typedef struct {
    int exponent;
    pair_t base, excess;
} exp_parts_t;

INLINE exp_parts_t split_exp(pair_t x) {
    enum { STEPS = COUNT_OF(EXP_TABLE) };
    pair_t step = rescale(from_table(LN_2), ONE_OVER(STEPS));
    int n = nearest_int(x.high * (1 / step.high));
    pair_t r = exact_sum(x.high - n * (real)(float)step.high, x.low - n * after_head(step).high);
    real tail = r.high * r.high * polynomial(r.high, INVERSE_FACTORIALS, 2, 1, terms(10));
    int index = n & (STEPS - 1);
    return (exp_parts_t){
        (n - index) / STEPS, from_table(EXP_TABLE[index]), {r.high, tail + r.low * (1 + r.high)}};
}

/** e^x as a pair between 1/2 and 2, times 2^`*exponent`. */
static pair_t exp_scaled(pair_t x, int *exponent) {
    exp_parts_t parts = split_exp(x);
    pair_t base = parts.base, product = exact_product(base.high, parts.excess.high);
    pair_t sum = ordered_sum(base.high, product.high);
    real rest = base.low * (1 + parts.excess.high) + product.low + sum.low;
    *exponent = parts.exponent;
    return ordered_sum(sum.high, rest + base.high * parts.excess.low);
}

/** factor * e^x, rounded, for a factor of moderate size. */
static real exp_times(pair_t x, pair_t factor) {
    int exponent;
    pair_t mantissa = exp_scaled(x, &exponent);
    return checked(scale(multiply(mantissa, factor).high, exponent));
}

INLINE real exp_rounded(pair_t x) {
    int exponent;
    pair_t mantissa = exp_scaled(x, &exponent);
    return checked(scale(mantissa.high, exponent));
}

/** e^x - 1, for an x whose e^x is in range. */
static pair_t expm1_pair(real x) {
    exp_parts_t parts = split_exp(pair(x));
    pair_t base = rescale(parts.base, power_of_two(parts.exponent));
    return add(add_real(base, -1),
               multiply(base, ordered_sum(parts.excess.high, parts.excess.low)));
}

/** The logarithm of a positive, finite number. */
static pair_t log_pair(pair_t x) {
    enum { STEPS = 128, FIRST_STEP = 96 };
    int exponent = exponent_of(x.high);
    pair_t m = {scale(x.high, -exponent), scale(x.low, -exponent)};
    if (m.high >= (real)1.5) {
        m = rescale(m, 0.5);
        exponent++;
    }
    // log(m/c) = 2 atanh(s), with c the nearest step of the table and s = (m - c)/(m + c).
    int step = m.high * STEPS + (real)0.5;
    real c = step * ONE_OVER(STEPS);
    pair_t s = divide(exact_sum(m.high - c, m.low), add_real(m, c));
    real square = s.high * s.high;
    s.low += s.high * square * polynomial(square, INVERSE_ODD_NUMBERS, 1, 1, terms(17));

    pair_t ln2 = from_table(LN_2);
    pair_t whole = {exponent * (real)(float)ln2.high, exponent * after_head(ln2).high};
    return add(add(whole, from_table(LOG_TABLE[step - FIRST_STEP])), rescale(s, 2));
}

/** The result of any exponential for an x that is NaN or beyond EXP_LIMIT. */
static real exp_of_extreme(real x) {
    if (!isfinite(x))
        return x < 0 ? 0 : x;
    return checked(scale(1, x < 0 ? INT32_MIN : INT32_MAX));
}

PUBLIC real NAME(exp)(real x) {
    return magnitude(x) < EXP_LIMIT ? exp_rounded(pair(x)) : exp_of_extreme(x);
}

PUBLIC real NAME(exp2)(real x) {
    if (!(magnitude(x) < 2 * EXP_LIMIT))
        return exp_of_extreme(x);
    int whole = nearest_int(x), exponent;
    pair_t mantissa = exp_scaled(multiply(pair(x - whole), from_table(LN_2)), &exponent);
    return checked(scale(mantissa.high, whole + exponent));
}

PUBLIC real NAME(exp10)(real x) {
    if (!(magnitude(x) < EXP_LIMIT))
        return exp_of_extreme(x);
    return exp_rounded(multiply(pair(x), from_table(LN_10)));
}

PUBLIC real NAME(expm1)(real x) {
    if (x == 0)
        return x;
    if (x < -PRECISION)
        return -1;
    return x < 2 * PRECISION ? expm1_pair(x).high : NAME(exp)(x);
}

static bool has_finite_log(real x) {
    return x > 0 && x <= REAL(MAX);
}

static real log_of_extreme(real x) {
    return x == 0 ? pole_error(-1) : x < 0 ? domain_error() : x;
}

PUBLIC real NAME(log)(real x) {
    return has_finite_log(x) ? log_pair(pair(x)).high : log_of_extreme(x);
}

PUBLIC real NAME(log2)(real x) {
    return has_finite_log(x) ? multiply(log_pair(pair(x)), from_table(LOG2_E)).high
                             : log_of_extreme(x);
}

PUBLIC real NAME(log10)(real x) {
    if (x < 0)
        return magnitude(domain_error());
    return has_finite_log(x) ? multiply(log_pair(pair(x)), from_table(LOG10_E)).high
                             : log_of_extreme(x);
}

PUBLIC real NAME(log1p)(real x) {
    if (magnitude(x) < REAL(EPSILON) / 4)
        return x;
    return has_finite_log(1 + x) ? log_pair(exact_sum(1, x)).high : log_of_extreme(1 + x);
}

/** x^y for an x that is not negative and a y that is neither 0 nor NaN. */
static real power_of_magnitude(real x, real y) {
    if (x == 1)
        return 1;
    if (x == 0 && y < 0 && isfinite(y))
        return pole_error(1);
    if (!has_finite_log(x) || isinf(y))
        return (x > 1) == (y > 0) ? INFINITY : 0;
    pair_t log = log_pair(pair(x));
    if (magnitude(y * log.high) < EXP_LIMIT)
        return exp_rounded(multiply(log, pair(y)));
    return exp_of_extreme((x > 1) == (y > 0) ? EXP_LIMIT : -EXP_LIMIT);
}

PUBLIC real NAME(pow)(real x, real y) {
    if (y == 2 && isnormal(x * x))
        return x * x;
    if (y == 0 || x == 1)
        return 1;
    if (isnan(x) || isnan(y))
        return x + y;
    if (!signbit(x))
        return power_of_magnitude(x, y);
    if (x < 0 && isfinite(x) && !is_integer(y))
        return domain_error();
    real power = power_of_magnitude(-x, y);
    return is_odd_integer(y) ? -power : power;
}

PUBLIC real NAME(sqrt)(real x) {
    return x < 0 ? domain_error() : square_root(x);
}

PUBLIC real NAME(cbrt)(real x) {
    if (x == 0 || !isfinite(x))
        return x;
    return with_sign_of(exp_rounded(divide(log_pair(pair(magnitude(x))), pair(3))), x);
}

PUBLIC real NAME(hypot)(real x, real y) {
    if (isinf(x) || isinf(y))
        return INFINITY;
    if (isnan(x) || isnan(y) || x == 0 || y == 0)
        return magnitude(x) + magnitude(y);
    int exponent = MAX(exponent_of(x), exponent_of(y));
    x = scale(x, -exponent);
    y = scale(y, -exponent);
    return checked(scale(pair_root(add(exact_product(x, x), exact_product(y, y))).high, exponent));
}
