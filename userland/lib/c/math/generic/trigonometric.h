/** The trigonometric functions and their inverses. */
#pragma once

#include "../reduce.h"
#include "pair.h"

/** The tables have an entry for each multiple of 1/ANGLE_STEPS. */
enum { ANGLE_STEPS = 64 };

/** An angle of quadrant * pi/2 + rest, where |rest| is at most about pi/4. */
typedef struct {
    unsigned quadrant;
    pair_t rest;
} angle_t;

static angle_t reduce_exactly(real x) {
    float_parts_t parts = unpack(x);
    quarter_turns_t turns = __to_quarter_turns(&parts);
    pair_t fraction = pair(0);
    for (int shift = 96; shift >= 0; shift -= 32)
        fraction = add_real(rescale(fraction, 0x1p32), (uint32_t)(turns.mantissa >> shift));
    pair_t rest = multiply(rescale(fraction, power_of_two(turns.exponent)), from_table(HALF_PI));
    return (angle_t){x < 0 ? -turns.quadrant : turns.quadrant,
                     turns.negative != (x < 0) ? negate(rest) : rest};
}

INLINE angle_t reduce(real x) {
    if (magnitude(x) > 0x1p28)
        return reduce_exactly(x);
    // pi/2 in three pieces, of which the first two multiply exactly.
    pair_t whole = from_table(HALF_PI), second = after_head(whole), third = after_head(second);
    int n = nearest_int(x * (1 / whole.high));
    pair_t rest = exact_sum(x - n * (real)(float)whole.high, -n * (real)(float)second.high);
    rest = add_real(rest, -n * third.high);
    bool is_accurate = magnitude(rest.high) >= magnitude(n) * 0x1p-36;
    return is_accurate ? (angle_t){n, rest} : reduce_exactly(x);
}

static pair_t sine(angle_t angle) {
    bool is_cosine = angle.quadrant & 1, is_negative = angle.rest.high < 0;
    pair_t x = is_negative ? negate(angle.rest) : angle.rest;
    int step = x.high * ANGLE_STEPS + (real)0.5;
    real d = x.high - step * ONE_OVER(ANGLE_STEPS), square = d * d;

    // f(a + d) = f(a) cos d + f'(a) sin d, for both the sine and the cosine.
    pair_t value = from_table(is_cosine ? COS_TABLE[step] : SIN_TABLE[step]);
    pair_t slope = is_cosine ? negate(from_table(SIN_TABLE[step])) : from_table(COS_TABLE[step]);
    real cos_tail = -square * polynomial(-square, INVERSE_FACTORIALS, 2, 2, terms(19)) - d * x.low;
    real sin_tail = x.low - d * square * polynomial(-square, INVERSE_FACTORIALS, 3, 2, terms(19));
    pair_t product = exact_product(slope.high, d), sum = ordered_sum(value.high, product.high);
    real rest = value.low + slope.low * d + product.low + sum.low;
    pair_t result = ordered_sum(sum.high, rest + slope.high * sin_tail + value.high * cos_tail);
    return (angle.quadrant >> 1 & 1) != (is_negative && !is_cosine) ? negate(result) : result;
}

INLINE pair_t cosine(angle_t angle) {
    return sine((angle_t){angle.quadrant + 1, angle.rest});
}

static real of_no_angle(real x) {
    return isnan(x) ? x : domain_error();
}

PUBLIC real NAME(sin)(real x) {
    return is_tiny(x) ? x : isfinite(x) ? sine(reduce(x)).high : of_no_angle(x);
}

PUBLIC real NAME(cos)(real x) {
    return isfinite(x) ? cosine(reduce(x)).high : of_no_angle(x);
}

PUBLIC void NAME(sincos)(real x, real *sin_x, real *cos_x) {
    *sin_x = NAME(sin)(x);
    *cos_x = NAME(cos)(x);
}

PUBLIC real NAME(tan)(real x) {
    if (is_tiny(x) || !isfinite(x))
        return is_tiny(x) ? x : of_no_angle(x);
    angle_t angle = reduce(x);
    return divide(sine(angle), cosine(angle)).high;
}

/** The arc tangent of a ratio from 0 to 1: atan t = atan c + atan((t - c)/(1 + t c)). */
static pair_t small_arc(pair_t t) {
    int step = t.high * ANGLE_STEPS + (real)0.5;
    real c = step * ONE_OVER(ANGLE_STEPS);
    pair_t u = divide(add_real(t, -c), add_real(multiply(t, pair(c)), 1));
    real square = u.high * u.high;
    u.low -= u.high * square * polynomial(-square, INVERSE_ODD_NUMBERS, 1, 1, terms(14));
    return add(from_table(ATAN_TABLE[step]), u);
}

/** The angle of the point (x, y), or of (-x, y) if `leftwards`. Neither is negative or huge. */
static real arc(pair_t y, pair_t x, bool leftwards) {
    pair_t quarter = from_table(HALF_PI);
    pair_t angle =
        y.high <= x.high ? small_arc(divide(y, x)) : subtract(quarter, small_arc(divide(x, y)));
    return (leftwards ? subtract(rescale(quarter, 2), angle) : angle).high;
}

PUBLIC real NAME(atan2)(real y, real x) {
    if (isnan(x) || isnan(y))
        return x + y;
    real rise = magnitude(y), run = magnitude(x);
    if (isinf(rise) || isinf(run) || rise == 0 || run == 0) {
        bool is_flat = rise == 0 || (isinf(run) && !isinf(rise));
        return with_sign_of(arc(pair(!is_flat), pair(is_flat || isinf(run)), signbit(x)), y);
    }
    if (x > 0 && is_tiny(y / x))
        return checked(y / x);
    int exponent = MAX(exponent_of(x), exponent_of(y));
    return with_sign_of(arc(pair(scale(rise, -exponent)), pair(scale(run, -exponent)), x < 0), y);
}

PUBLIC real NAME(atan)(real x) {
    return NAME(atan2)(x, 1);
}

/** sqrt(1 - x^2). */
static pair_t other_side(real x) {
    return pair_root(multiply(exact_sum(1, -x), exact_sum(1, x)));
}

PUBLIC real NAME(asin)(real x) {
    if (is_tiny(x) || isnan(x))
        return x;
    if (magnitude(x) > 1)
        return magnitude(domain_error());
    return with_sign_of(arc(pair(magnitude(x)), other_side(x), false), x);
}

PUBLIC real NAME(acos)(real x) {
    if (isnan(x))
        return x;
    if (magnitude(x) > 1)
        return magnitude(domain_error());
    return arc(other_side(x), pair(magnitude(x)), x < 0);
}
