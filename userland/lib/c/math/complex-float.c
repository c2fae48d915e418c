/** The complex functions for float: the result in double, rounded once more. */
#include "../internal.h"
#include <complex.h>

#define THROUGH_DOUBLE(type, name)                                                                 \
    PUBLIC type name##f(float complex z) {                                                         \
        return name(z);                                                                            \
    }

THROUGH_DOUBLE(float, creal)
THROUGH_DOUBLE(float, cimag)
THROUGH_DOUBLE(float, cabs)
THROUGH_DOUBLE(float, carg)
THROUGH_DOUBLE(float complex, conj)
THROUGH_DOUBLE(float complex, cproj)
THROUGH_DOUBLE(float complex, cexp)
THROUGH_DOUBLE(float complex, clog)
THROUGH_DOUBLE(float complex, csqrt)
THROUGH_DOUBLE(float complex, csin)
THROUGH_DOUBLE(float complex, ccos)
THROUGH_DOUBLE(float complex, ctan)
THROUGH_DOUBLE(float complex, casin)
THROUGH_DOUBLE(float complex, cacos)
THROUGH_DOUBLE(float complex, catan)
THROUGH_DOUBLE(float complex, csinh)
THROUGH_DOUBLE(float complex, ccosh)
THROUGH_DOUBLE(float complex, ctanh)
THROUGH_DOUBLE(float complex, casinh)
THROUGH_DOUBLE(float complex, cacosh)
THROUGH_DOUBLE(float complex, catanh)

PUBLIC float complex cpowf(float complex z, float complex w) {
    return cpow(z, w);
}
