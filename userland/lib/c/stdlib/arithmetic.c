#include "../internal.h"
#include <inttypes.h>
#include <stdlib.h>
#include <strings.h>

PUBLIC int abs(int value) {
    return value < 0 ? -(unsigned)value : (unsigned)value;
}

PUBLIC long labs(long value) {
    return value < 0 ? -(unsigned long)value : (unsigned long)value;
}
PUBLIC_ALIAS(imaxabs, labs);

PUBLIC long long llabs(long long value) {
    return labs(value);
}

PUBLIC div_t div(int numerator, int denominator) {
    return (div_t){numerator / denominator, numerator % denominator};
}

PUBLIC ldiv_t ldiv(long numerator, long denominator) {
    return (ldiv_t){numerator / denominator, numerator % denominator};
}

PUBLIC lldiv_t lldiv(long long numerator, long long denominator) {
    return (lldiv_t){numerator / denominator, numerator % denominator};
}

PUBLIC imaxdiv_t imaxdiv(intmax_t numerator, intmax_t denominator) {
    return (imaxdiv_t){numerator / denominator, numerator % denominator};
}

PUBLIC int ffs(int value) {
    return __builtin_ffs(value);
}

PUBLIC int ffsl(long value) {
    return __builtin_ffsl(value);
}

PUBLIC int ffsll(long long value) {
    return __builtin_ffsll(value);
}
