/** The functions whose results involve no approximation. */
#pragma once

#include "../neighbour.h"
#include "real.h"
#include <limits.h>

PUBLIC real NAME(copysign)(real x, real sign) {
    return with_sign_of(x, sign);
}

PUBLIC real NAME(nan)(const char *payload) {
    (void)payload;
    return NAN;
}

PUBLIC real NAME(fdim)(real x, real y) {
    return x <= y ? 0 : isfinite(x) && isfinite(y) ? checked(x - y) : x - y;
}

static bool has_exponent(real x) {
    return x != 0 && isfinite(x);
}

PUBLIC real NAME(scalbln)(real x, long exponent) {
    return has_exponent(x) ? checked(scale(x, exponent)) : x;
}

PUBLIC real NAME(scalbn)(real x, int exponent) {
    return NAME(scalbln)(x, exponent);
}

PUBLIC real NAME(ldexp)(real x, int exponent) {
    return NAME(scalbln)(x, exponent);
}

PUBLIC real NAME(frexp)(real x, int *exponent) {
    *exponent = has_exponent(x) ? exponent_of(x) + 1 : 0;
    return scale(x, -*exponent);
}

PUBLIC int NAME(ilogb)(real x) {
    if (has_exponent(x))
        return exponent_of(x);
    domain_error();
    return x == 0 ? FP_ILOGB0 : isnan(x) ? FP_ILOGBNAN : INT_MAX;
}

PUBLIC real NAME(logb)(real x) {
    return has_exponent(x) ? exponent_of(x) : x == 0 ? -1 / magnitude(x) : x * x;
}

PUBLIC real NAME(modf)(real x, real *whole) {
    *whole = NAME(trunc)(x);
    return with_sign_of(isinf(x) ? 0 : x - *whole, x);
}

PUBLIC real NAME(rint)(real x) {
    if (!(magnitude(x) < 1 / REAL(EPSILON)))
        return x;
    // Beside this number there is no room for a fraction, so the hardware rounds it away.
    real shift = with_sign_of(1 / REAL(EPSILON), x);
    volatile real shifted = x + shift;
    return with_sign_of(shifted - shift, x);
}

PUBLIC real NAME(nearbyint)(real x) {
    return NAME(rint)(x);
}

PUBLIC long NAME(lrint)(real x) {
    return NAME(rint)(x);
}

PUBLIC long long NAME(llrint)(real x) {
    return NAME(rint)(x);
}

PUBLIC long NAME(lround)(real x) {
    return NAME(round)(x);
}

PUBLIC long long NAME(llround)(real x) {
    return NAME(round)(x);
}

/** |x| modulo |y| by long division, with the low bits of the quotient. Both are finite. */
static real modulo(real x, real y, unsigned *quotient) {
    *quotient = 0;
    if (magnitude(x) < magnitude(y))
        return magnitude(x);
    float_parts_t a = unpack(x), b = unpack(y);
    uint128_t rest = a.mantissa;
    for (int left = a.exponent - b.exponent, step = 0;; left -= step) {
        uint128_t digit = rest / b.mantissa;
        rest -= digit * b.mantissa;
        *quotient = ((uint128_t)*quotient << step) + digit;
        if (left == 0)
            return scale(rest, b.exponent);
        step = MIN(left, 127 - PRECISION);
        rest <<= step;
    }
}

static bool has_remainder(real x, real y) {
    return isfinite(x) && y != 0 && !isnan(y);
}

static real missing_remainder(real x, real y) {
    return isnan(x) || isnan(y) ? x + y : domain_error();
}

PUBLIC real NAME(fmod)(real x, real y) {
    unsigned quotient;
    return has_remainder(x, y) ? with_sign_of(modulo(x, y, &quotient), x) : missing_remainder(x, y);
}

PUBLIC real NAME(remquo)(real x, real y, int *quotient) {
    if (!has_remainder(x, y))
        return missing_remainder(x, y);
    unsigned count;
    real rest = modulo(x, y, &count), complement = magnitude(y) - rest;
    // The standard asks for three bits of the quotient.
    count %= 8;
    if (rest > complement || (rest == complement && count % 2 == 1)) {
        rest = -complement;
        count++;
    }
    *quotient = !signbit(x) == !signbit(y) ? count : -count;
    return signbit(x) ? -rest : rest;
}

PUBLIC real NAME(remainder)(real x, real y) {
    return NAME(remquo)(x, y, &(int){0});
}

static real neighbour(real x, bool upwards) {
    return (real_bits_t){.bits = float_neighbour(&REAL_FORMAT, unpack(x), upwards)}.value;
}

PUBLIC real NAME(nextafter)(real x, real y) {
    return isunordered(x, y) ? x + y : x == y ? y : neighbour(x, y > x);
}

PUBLIC real NAME(nexttoward)(real x, long double y) {
    return isunordered(x, y) ? x + y : x == y ? y : neighbour(x, y > x);
}
