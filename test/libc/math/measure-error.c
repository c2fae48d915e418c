/*
 * Runs on the host. Reads the lines of sample.c and prints "function precision error", the
 * error in units in the last place against glibc's binary128 functions.
 */
#define _GNU_SOURCE
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define UNARY(function)                                                                            \
    if (strcmp(name, #function) == 0)                                                              \
        return function##f128(x);
#define BINARY(function)                                                                           \
    if (strcmp(name, #function) == 0)                                                              \
        return function##f128(x, y);

static _Float128 reference(const char *name, _Float128 x, _Float128 y) {
    // clang-format off
    UNARY(sin) UNARY(cos) UNARY(tan) UNARY(asin) UNARY(acos) UNARY(atan) UNARY(exp) UNARY(exp2)
    UNARY(exp10) UNARY(expm1) UNARY(log) UNARY(log2) UNARY(log10) UNARY(log1p) UNARY(sinh)
    UNARY(cosh) UNARY(tanh) UNARY(asinh) UNARY(acosh) UNARY(atanh) UNARY(sqrt) UNARY(cbrt)
    UNARY(erf) UNARY(erfc) UNARY(tgamma) UNARY(lgamma)
    BINARY(pow) BINARY(atan2) BINARY(hypot) BINARY(fmod)
        // clang-format on
        abort();
}

int main(void) {
    char name[16], x[64], y[64], result[64];
    int precision;
    while (scanf("%15s %d %63s %63s %63s", name, &precision, x, y, result) == 5) {
        _Float128 exact = reference(name, strtof128(x, NULL), strtof128(y, NULL));
        _Float128 miss = fabsf128(strtof128(result, NULL) - exact);
        double error = miss == 0 ? 0 : ldexpf128(miss, precision - 1 - ilogbf128(exact));
        printf("%s %d %.4f\n", name, precision, error);
    }
}
