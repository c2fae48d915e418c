/** The error and gamma functions. */
#pragma once

#include "exponential.h"
#include "trigonometric.h"

/** erf uses its series below this, and erfc its continued fraction from here on. */
enum { ERF_CROSSOVER = 2 };

/** erf x = 2/sqrt(pi) * e^(-x^2) * the sum of x (2 x^2)^n / (1 * 3 * ... * (2n + 1)). */
static pair_t erf_series(real x) {
    pair_t square = exact_product(x, x), term = pair(x), sum = term;
    for (int n = 1; magnitude(term.high) > magnitude(sum.high) * REAL(EPSILON) * 0x1p-20; n++) {
        term = divide(multiply(term, square), pair(n + (real)0.5));
        sum = add(sum, term);
    }
    int exponent;
    pair_t weight = multiply(exp_scaled(negate(square), &exponent), from_table(INV_SQRT_PI));
    return rescale(multiply(sum, weight), power_of_two(exponent + 1));
}

/** erfc x = e^(-x^2) / sqrt(pi) / (x + (1/2)/(x + (2/2)/(x + (3/2)/(x + ...)))). */
static real erfc_fraction(real x) {
    if (x * x >= EXP_LIMIT)
        return isinf(x) ? 0 : checked(0);
    pair_t denominator = pair(x);
    for (int n = PRECISION * PRECISION / (10 * x * x) + PRECISION / 2; n > 0; n--)
        denominator = add_real(divide(pair(n / (real)2), denominator), x);
    return exp_times(negate(exact_product(x, x)), divide(from_table(INV_SQRT_PI), denominator));
}

/** erfc beside 1 or 2, where it may vanish without that being an error. */
static real erfc_or_zero(real x) {
    return x * x > PRECISION ? 0 : erfc_fraction(x);
}

PUBLIC real NAME(erf)(real x) {
    if (x == 0 || isnan(x))
        return x;
    if (magnitude(x) < REAL(MIN) / REAL(EPSILON) * 0x1p10)
        return scale(erf_series(scale(x, 2 * PRECISION)).high, -2 * PRECISION);
    if (magnitude(x) < ERF_CROSSOVER)
        return erf_series(x).high;
    return with_sign_of(1 - erfc_or_zero(magnitude(x)), x);
}

PUBLIC real NAME(erfc)(real x) {
    if (isnan(x))
        return x;
    if (magnitude(x) < ERF_CROSSOVER)
        return add_real(negate(erf_series(x)), 1).high;
    return x > 0 ? erfc_fraction(x) : 2 - erfc_or_zero(-x);
}

/** B(2n) / (2n (2n - 1)) from n = 2 on, with B the Bernoulli numbers. */
static const real STIRLING[] = {
    -ONE_OVER(360),
    ONE_OVER(1260),
    -ONE_OVER(1680),
    ONE_OVER(1188),
    (real)-691 / 360360,
    ONE_OVER(156),
    (real)-3617 / 122400,
    (real)43867 / 244188,
    (real)-174611 / 125400,
    (real)77683 / 5796,
    (real)-236364091 / 1506960,
    (real)657931 / 300,
    (real)-3392780147 / 93960,
};

/** log gamma of a positive number: Stirling's series, after stepping up to where it is accurate. */
static pair_t log_gamma_positive(real x) {
    // gamma(x) = gamma(x + 1) / x. That first step is kept apart, since x may be tiny.
    pair_t z = exact_sum(x, 1), steps = pair(1);
    for (; z.high < PRECISION / 2; z = add_real(z, 1))
        steps = multiply(steps, z);
    real inverse = 1 / z.high, square = inverse * inverse;
    pair_t series =
        add_real(divide(pair(1), multiply(z, pair(12))),
                 inverse * square * polynomial(square, STIRLING, 0, 1, COUNT_OF(STIRLING)));
    pair_t sum = subtract(multiply(add_real(z, -0.5), log_pair(z)), z);
    sum = add(add(sum, from_table(HALF_LN_2PI)), series);
    return subtract(sum, add(log_pair(steps), log_pair(pair(x))));
}

/** log |gamma x| for an x that is not a pole, by gamma(x) gamma(-x) = -pi / (x sin(pi x)). */
static pair_t log_gamma(real x, int *sign) {
    *sign = x < 0 && is_odd_integer(NAME(floor)(x)) ? -1 : 1;
    if (magnitude(x) < REAL(EPSILON) * 0x1p-12)
        return negate(log_pair(pair(magnitude(x))));
    if (x > 0)
        return log_gamma_positive(x);
    real quarter_turns = 2 * magnitude(x - NAME(round)(x));
    int quadrant = nearest_int(quarter_turns);
    pair_t quarter = from_table(HALF_PI);
    pair_t sin = sine((angle_t){quadrant, multiply(pair(quarter_turns - quadrant), quarter)});
    pair_t ratio = divide(rescale(quarter, 2), multiply(sin, pair(-x)));
    return subtract(log_pair(ratio), log_gamma_positive(-x));
}

/** log gamma(n + d) for n = 1 or 2 and a small d, where the general way cancels to nothing. */
static real log_gamma_near_zero(int n, real d) {
    static const real EULER = 0.577215664901532860606512090082402431L;
    /** zeta(k) / k from k = 2 on. */
    static const real ZETA[] = {
        0.822467033424113218236207583323012595L, 0.400685634386531428466579387170483330L,
        0.270580808427784547879000924135291976L, 0.207385551028673985266273097291406834L,
        0.169557176997408189952419654965153421L, 0.144049896768846118119971078549970966L,
        0.125509669524743042422335654813581558L, 0.111334265869564690490872529914712451L,
    };
    pair_t slope = ordered_sum(-EULER, d * polynomial(-d, ZETA, 0, 1, COUNT_OF(ZETA)));
    pair_t at_one = multiply(slope, pair(d));
    return (n == 1 ? at_one : add(at_one, log_pair(exact_sum(1, d)))).high;
}

PUBLIC real NAME(lgamma)(real x) {
    signgam = x == 0 && signbit(x) ? -1 : 1;
    if (!isfinite(x))
        return x * x;
    if (x <= 0 && is_integer(x))
        return pole_error(1);
    if (x > power_of_two(2 * PRECISION))
        return checked(x * add_real(log_pair(pair(x)), -1).high);
    for (int n = 1; n <= 2; n++) {
        if (magnitude(x - n) < 0x1p-14)
            return x == n ? 0 : log_gamma_near_zero(n, x - n);
    }
    return log_gamma(x, &signgam).high;
}

PUBLIC real NAME(tgamma)(real x) {
    if (x == 0)
        return pole_error(x);
    if (x < 0 && is_integer(x))
        return magnitude(domain_error());
    if (!(x < EXP_LIMIT))
        return exp_of_extreme(x);
    int sign;
    pair_t log = log_gamma(x, &sign);
    return sign *
           (magnitude(log.high) < 2 * EXP_LIMIT ? exp_rounded(log) : exp_of_extreme(log.high));
}
