/** The math library for float: the result in double, rounded once more. */
#include "neighbour.h"
#include <math.h>

PUBLIC int signgam;

static float narrow(double wide) {
    float result = wide;
    if ((isinf(result) && !isinf(wide)) || (result == 0 && wide != 0))
        errno = ERANGE;
    return result;
}

#define UNARY(name)                                                                                \
    PUBLIC float name##f(float x) {                                                                \
        return narrow(name(x));                                                                    \
    }

#define BINARY(name, second_type)                                                                  \
    PUBLIC float name##f(float x, second_type y) {                                                 \
        return narrow(name(x, y));                                                                 \
    }

#define TO_INTEGER(name, type)                                                                     \
    PUBLIC type name##f(float x) {                                                                 \
        return name(x);                                                                            \
    }

UNARY(acos)
UNARY(acosh)
UNARY(asin)
UNARY(asinh)
UNARY(atan)
UNARY(atanh)
UNARY(cbrt)
UNARY(cos)
UNARY(cosh)
UNARY(erf)
UNARY(erfc)
UNARY(exp)
UNARY(exp10)
UNARY(exp2)
UNARY(expm1)
UNARY(lgamma)
UNARY(log)
UNARY(log10)
UNARY(log1p)
UNARY(log2)
UNARY(logb)
UNARY(nearbyint)
UNARY(rint)
UNARY(sin)
UNARY(sinh)
UNARY(sqrt)
UNARY(tan)
UNARY(tanh)
UNARY(tgamma)

BINARY(atan2, float)
BINARY(copysign, float)
BINARY(fdim, float)
BINARY(fmod, float)
BINARY(hypot, float)
BINARY(pow, float)
BINARY(remainder, float)
BINARY(frexp, int *)
BINARY(ldexp, int)
BINARY(scalbn, int)
BINARY(scalbln, long)

TO_INTEGER(ilogb, int)
TO_INTEGER(lrint, long)
TO_INTEGER(lround, long)
TO_INTEGER(llrint, long long)
TO_INTEGER(llround, long long)

PUBLIC float nanf(const char *payload) {
    return nan(payload);
}

PUBLIC float modff(float x, float *whole) {
    *whole = truncf(x);
    return modf(x, &(double){0});
}

PUBLIC float remquof(float x, float y, int *quotient) {
    return remquo(x, y, quotient);
}

PUBLIC void sincosf(float x, float *sin, float *cos) {
    *sin = sinf(x);
    *cos = cosf(x);
}

static float neighbour(float x, bool upwards) {
    float_parts_t parts = float_unpack(&FLOAT_FORMAT, __builtin_bit_cast(uint32_t, x));
    return __builtin_bit_cast(float, (uint32_t)float_neighbour(&FLOAT_FORMAT, parts, upwards));
}

PUBLIC float nextafterf(float x, float y) {
    return isunordered(x, y) ? x + y : x == y ? y : neighbour(x, y > x);
}

PUBLIC float nexttowardf(float x, long double y) {
    return isunordered(x, y) ? x + y : x == y ? y : neighbour(x, y > x);
}
