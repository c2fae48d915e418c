/** The complex functions. The inverse ones use Kahan's formulas, which respect the branch cuts. */
#pragma once

#include "real.h"
#include <complex.h>

typedef __typeof__(__builtin_complex((real)0, (real)0)) complex_t;

#define RE(z) __real__(z)
#define IM(z) __imag__(z)

static complex_t point(real x, real y) {
    return __builtin_complex(x, y);
}

static complex_t times_i(complex_t z) {
    return point(-IM(z), RE(z));
}

static complex_t over_i(complex_t z) {
    return point(IM(z), -RE(z));
}

/** A product in which 0 wins over infinity and NaN, so that results on an axis stay on it. */
static real axis_product(real size, real factor) {
    return factor == 0 && !isfinite(size) ? factor * with_sign_of(1, size) : size * factor;
}

PUBLIC real NAME(creal)(complex_t z) {
    return RE(z);
}

PUBLIC real NAME(cimag)(complex_t z) {
    return IM(z);
}

PUBLIC real NAME(cabs)(complex_t z) {
    return NAME(hypot)(RE(z), IM(z));
}

PUBLIC real NAME(carg)(complex_t z) {
    return NAME(atan2)(IM(z), RE(z));
}

PUBLIC complex_t NAME(conj)(complex_t z) {
    return point(RE(z), -IM(z));
}

PUBLIC complex_t NAME(cproj)(complex_t z) {
    return isinf(RE(z)) || isinf(IM(z)) ? point(INFINITY, with_sign_of(0, IM(z))) : z;
}

PUBLIC complex_t NAME(cexp)(complex_t z) {
    if (isinf(RE(z)) && !isfinite(IM(z)))
        return RE(z) < 0 ? point(0, 0) : point(INFINITY, NAN);
    real size = NAME(exp)(RE(z));
    return point(size * NAME(cos)(IM(z)), axis_product(size, NAME(sin)(IM(z))));
}

PUBLIC complex_t NAME(clog)(complex_t z) {
    real large = NAME(fmax)(magnitude(RE(z)), magnitude(IM(z)));
    real small = NAME(fmin)(magnitude(RE(z)), magnitude(IM(z)));
    // Near the unit circle, the logarithm of the rounded radius would lose all its digits.
    bool is_near_one = large > 0.5 && large < 2 && !isunordered(RE(z), IM(z));
    real log_radius = is_near_one ? NAME(log1p)((large - 1) * (large + 1) + small * small) / 2
                                  : NAME(log)(NAME(cabs)(z));
    return point(log_radius, NAME(carg)(z));
}

PUBLIC complex_t NAME(cpow)(complex_t z, complex_t w) {
    return w == 0 ? point(1, 0) : NAME(cexp)(w * NAME(clog)(z));
}

PUBLIC complex_t NAME(csqrt)(complex_t z) {
    real x = RE(z), y = IM(z);
    if (isinf(y) || z == 0)
        return point(magnitude(y), y);
    real larger = magnitude(x) > 1 || magnitude(y) > 1
                      ? 2 * square_root(magnitude(x) / 8 + NAME(hypot)(x / 8, y / 8))
                      : square_root(2 * (magnitude(x) + NAME(hypot)(x, y))) / 2;
    real smaller = magnitude(y) / (2 * larger);
    return x >= 0 ? point(larger, with_sign_of(smaller, y))
                  : point(smaller, with_sign_of(larger, y));
}

PUBLIC complex_t NAME(csinh)(complex_t z) {
    return point(axis_product(NAME(cos)(IM(z)), NAME(sinh)(RE(z))),
                 axis_product(NAME(cosh)(RE(z)), NAME(sin)(IM(z))));
}

PUBLIC complex_t NAME(ccosh)(complex_t z) {
    return point(NAME(cosh)(RE(z)) * NAME(cos)(IM(z)),
                 axis_product(NAME(sinh)(RE(z)), NAME(sin)(IM(z))));
}

PUBLIC complex_t NAME(ctanh)(complex_t z) {
    real sin_y = NAME(sin)(IM(z)), cos_y = NAME(cos)(IM(z));
    if (magnitude(RE(z)) > PRECISION)
        return point(with_sign_of(1, RE(z)), 4 * sin_y * cos_y * NAME(exp)(-2 * magnitude(RE(z))));
    real sinh_x = NAME(sinh)(RE(z)), denominator = sinh_x * sinh_x + cos_y * cos_y;
    return point(sinh_x * NAME(cosh)(RE(z)) / denominator, sin_y * cos_y / denominator);
}

PUBLIC complex_t NAME(csin)(complex_t z) {
    return over_i(NAME(csinh)(times_i(z)));
}

PUBLIC complex_t NAME(ccos)(complex_t z) {
    return NAME(ccosh)(times_i(z));
}

PUBLIC complex_t NAME(ctan)(complex_t z) {
    return over_i(NAME(ctanh)(times_i(z)));
}

PUBLIC complex_t NAME(casin)(complex_t z) {
    complex_t a = NAME(csqrt)(point(1 - RE(z), -IM(z))), b = NAME(csqrt)(point(1 + RE(z), IM(z)));
    return point(NAME(atan2)(RE(z), RE(a) * RE(b) - IM(a) * IM(b)),
                 NAME(asinh)(RE(a) * IM(b) - IM(a) * RE(b)));
}

PUBLIC complex_t NAME(cacos)(complex_t z) {
    complex_t a = NAME(csqrt)(point(1 - RE(z), -IM(z))), b = NAME(csqrt)(point(1 + RE(z), IM(z)));
    return point(2 * NAME(atan2)(RE(a), RE(b)), NAME(asinh)(RE(b) * IM(a) - IM(b) * RE(a)));
}

PUBLIC complex_t NAME(casinh)(complex_t z) {
    return over_i(NAME(casin)(times_i(z)));
}

PUBLIC complex_t NAME(cacosh)(complex_t z) {
    complex_t angle = NAME(cacos)(z);
    return point(magnitude(IM(angle)), with_sign_of(RE(angle), IM(z)));
}

PUBLIC complex_t NAME(catanh)(complex_t z) {
    real x = magnitude(RE(z)), y = IM(z);
    real along = NAME(log1p)(4 * x / ((1 - x) * (1 - x) + y * y)) / 4;
    return point(with_sign_of(along, RE(z)), NAME(atan2)(2 * y, (1 - x) * (1 + x) - y * y) / 2);
}

PUBLIC complex_t NAME(catan)(complex_t z) {
    return over_i(NAME(catanh)(times_i(z)));
}
