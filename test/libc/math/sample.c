/* Prints "function precision x y result" for random arguments, for measure-error.c to judge. */
#include "../programs/check.h"
#include <float.h>
#include <math.h>

#ifndef SAMPLES
#define SAMPLES 24
#endif

typedef struct {
    /* The binary exponents of the argument's size. */
    int lowest, highest;
    /* What is added to it, and whether it may be negative before that. */
    int offset, is_signed;
} range_t;

static long double pick(range_t range) {
    long double mantissa = 1 + next_random() * 0x1p-64L + next_random() * 0x1p-128L;
    long double size =
        ldexpl(mantissa, range.lowest + next_random() % (range.highest - range.lowest));
    return range.offset + (range.is_signed && next_random() % 2 ? -size : size);
}

#define SAMPLE(name, type, precision, call, x_range, y_range)                                      \
    for (int i = 0; i < SAMPLES; i++) {                                                            \
        type x = pick(x_range), y = pick(y_range);                                                 \
        printf(name " %d %La %La %La\n", precision, (long double)x, (long double)y,                \
               (long double)call);                                                                 \
    }

#define ALL_TYPES(function, arguments, x_range, y_range)                                           \
    SAMPLE(#function, float, FLT_MANT_DIG, function##f arguments, x_range, y_range)                \
    SAMPLE(#function, double, DBL_MANT_DIG, function arguments, x_range, y_range)                  \
    SAMPLE(#function, long double, LDBL_MANT_DIG, function##l arguments, x_range, y_range)

#define UNARY(function, range) ALL_TYPES(function, (x), range, range)

int main(void) {
    const range_t small = {-30, 0, 0, 1}, modest = {-6, 6, 0, 1}, wide = {-120, 120, 0, 1};
    const range_t positive = {-120, 120, 0, 0}, near_one = {-22, -1, 1, 1},
                  above_one = {-22, 70, 1, 0};
    const range_t few = {-4, 3, 0, 1}, base = {-4, 4, 0, 0}, large = {8, 18, 0, 1};
    // clang-format off
    UNARY(sin, modest) UNARY(sin, wide) UNARY(cos, modest) UNARY(cos, wide) UNARY(tan, modest)
    UNARY(tan, large) UNARY(asin, small) UNARY(acos, small) UNARY(atan, modest) UNARY(atan, wide)
    UNARY(exp, modest) UNARY(exp2, modest) UNARY(exp10, few) UNARY(expm1, modest) UNARY(expm1, small)
    UNARY(log, positive) UNARY(log, near_one) UNARY(log2, positive) UNARY(log10, positive)
    UNARY(log1p, small) UNARY(sinh, modest) UNARY(sinh, small) UNARY(cosh, modest) UNARY(tanh, modest)
    UNARY(asinh, wide) UNARY(acosh, above_one) UNARY(atanh, small) UNARY(sqrt, positive)
    UNARY(cbrt, wide) UNARY(erf, few) UNARY(erfc, few) UNARY(tgamma, few) UNARY(lgamma, positive)
    UNARY(lgamma, near_one) UNARY(lgamma, base)
    ALL_TYPES(pow, (x, y), base, few) ALL_TYPES(atan2, (x, y), modest, modest)
    ALL_TYPES(hypot, (x, y), modest, modest) ALL_TYPES(fmod, (x, y), wide, modest)
    SAMPLE("pow", double, DBL_MANT_DIG, pow(x, y), ((range_t){-9, -7, 1, 1}), ((range_t){13, 16, 0, 1}))
    SAMPLE("tgamma", double, DBL_MANT_DIG, tgamma(x), ((range_t){4, 7, 0, 1}), few)
    SAMPLE("sin", double, DBL_MANT_DIG, sin(x), ((range_t){120, 1023, 0, 1}), few)
    SAMPLE("cos", long double, LDBL_MANT_DIG, cosl(x), ((range_t){16000, 16383, 0, 1}), few)
    // clang-format on
}
