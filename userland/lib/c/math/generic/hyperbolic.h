/** The hyperbolic functions and their inverses. */
#pragma once

#include "exponential.h"

/** e^|x| / 2, which is sinh and cosh once e^-|x| no longer counts. */
static real half_exp(real x) {
    x = magnitude(x);
    return x < EXP_LIMIT ? exp_times(pair(x), pair(0.5)) : exp_of_extreme(x);
}

PUBLIC real NAME(sinh)(real x) {
    if (is_tiny(x))
        return x;
    if (!(magnitude(x) < PRECISION))
        return with_sign_of(half_exp(x), x);
    pair_t grown = expm1_pair(magnitude(x));
    return with_sign_of(add(grown, divide(grown, add_real(grown, 1))).high / 2, x);
}

PUBLIC real NAME(cosh)(real x) {
    if (!(magnitude(x) < PRECISION))
        return half_exp(x);
    pair_t power = add_real(expm1_pair(magnitude(x)), 1);
    return add(power, divide(pair(1), power)).high / 2;
}

PUBLIC real NAME(tanh)(real x) {
    if (is_tiny(x) || isnan(x))
        return x;
    if (magnitude(x) > PRECISION)
        return with_sign_of(1, x);
    pair_t grown = expm1_pair(2 * magnitude(x));
    return with_sign_of(divide(grown, add_real(grown, 2)).high, x);
}

/** log(x + sqrt(x^2 + offset)) for a positive, finite x. */
static real log_of_root_sum(real x, real offset) {
    if (x > power_of_two(PRECISION))
        return add(log_pair(pair(x)), from_table(LN_2)).high;
    return log_pair(add_real(pair_root(add_real(exact_product(x, x), offset)), x)).high;
}

PUBLIC real NAME(asinh)(real x) {
    return is_tiny(x) || !isfinite(x) ? x : with_sign_of(log_of_root_sum(magnitude(x), 1), x);
}

PUBLIC real NAME(acosh)(real x) {
    return x < 1 ? domain_error() : isfinite(x) ? log_of_root_sum(x, -1) : x;
}

PUBLIC real NAME(atanh)(real x) {
    if (is_tiny(x) || isnan(x))
        return x;
    if (magnitude(x) >= 1)
        return magnitude(x) == 1 ? pole_error(x) : domain_error();
    return log_pair(divide(exact_sum(1, x), exact_sum(1, -x))).high / 2;
}
