/** Access to the representation of a real, and the ways to report errors. */
#pragma once

#include "../../format/float-bits.h"
#include <errno.h>
#include <math.h>

/* Pair arithmetic depends on each operation being rounded by itself. */
#pragma STDC FP_CONTRACT OFF

#define INLINE static inline __attribute__((always_inline))

enum { PRECISION = REAL(MANT_DIG) };

typedef union {
    real value;
    uint128_t bits;
} real_bits_t;

INLINE float_parts_t unpack(real x) {
    real_bits_t view = {.bits = 0};
    view.value = x;
    return float_unpack(&REAL_FORMAT, view.bits);
}

/** 2^exponent, which must be a normal number. */
INLINE real power_of_two(int exponent) {
    float_parts_t parts = {(uint128_t)1 << (PRECISION - 1), exponent - (PRECISION - 1),
                           FLOAT_FINITE, false};
    return (real_bits_t){.bits = float_pack(&REAL_FORMAT, parts)}.value;
}

/** The floor of log2 |x|, for a finite x other than 0. */
INLINE int exponent_of(real x) {
    float_parts_t parts = unpack(x);
    return parts.exponent + bit_length(parts.mantissa) - 1;
}

INLINE real magnitude(real x) {
    return NAME(__builtin_fabs)(x);
}

INLINE real with_sign_of(real x, real sign) {
    return NAME(__builtin_copysign)(x, sign);
}

/** The nearest whole number, which must fit in an int, in any rounding mode. */
INLINE int nearest_int(real x) {
    return x + with_sign_of(0.5, x);
}

/** Is x so small that x^2 vanishes beside 1? */
INLINE bool is_tiny(real x) {
    return magnitude(x) < power_of_two(-PRECISION / 2 - 2);
}

#if defined(__aarch64__) && REAL(MANT_DIG) > DBL_MANT_DIG
/* There is no instruction for it, and the builtin would call our own sqrtl. */
real sqrtq(real x);
#define square_root sqrtq
#else
#define square_root NAME(__builtin_sqrt)
#endif

/** x * 2^exponent, rounded once. */
static real scale_far(real x, long exponent) {
    // Stopping short of the subnormal numbers leaves all rounding to the last multiplication.
    enum { UP = REAL(MAX_EXP) - 1, DOWN = REAL(MIN_EXP) - 1 + PRECISION };
    for (int step = 0; step < 3 && exponent > UP; step++, exponent -= UP)
        x *= power_of_two(UP);
    for (int step = 0; step < 3 && exponent < REAL(MIN_EXP) - 1; step++, exponent -= DOWN)
        x *= power_of_two(DOWN);
    return x * power_of_two(MAX(MIN(exponent, UP), REAL(MIN_EXP) - 1));
}

INLINE real scale(real x, long exponent) {
    bool is_near = exponent >= REAL(MIN_EXP) && exponent < REAL(MAX_EXP);
    return is_near ? x * power_of_two(exponent) : scale_far(x, exponent);
}

/** Passes on a result whose true value is finite and not 0, noting if it left the range. */
INLINE real checked(real result) {
    if (result == 0 || isinf(result))
        errno = ERANGE;
    return result;
}

/* The volatile operands make these two raise the floating-point exception as well. */

static real domain_error(void) {
    volatile real zero = 0;
    errno = EDOM;
    return zero / zero;
}

static real pole_error(real sign) {
    volatile real zero = 0;
    errno = ERANGE;
    return with_sign_of(1, sign) / zero;
}

static bool is_integer(real x) {
    return NAME(trunc)(x) == x;
}

static bool is_odd_integer(real x) {
    return magnitude(x) >= 1 && is_integer(x) && !is_integer(x / 2);
}
