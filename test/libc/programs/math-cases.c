/* Special values, errno and the exact functions. math/sample.c covers the last digits. */
#include "check.h"
#include <complex.h>
#include <float.h>
#include <math.h>

static const double values[] = {0,      -0.0, 1,    -1,     0.5,     -2.5,     3,         -4,
                                1e-310, 710,  -750, 0x1p60, DBL_MAX, INFINITY, -INFINITY, NAN};

/* The sign of a NaN depends on the processor. */
static void print(const char *format, double result) {
    int error = errno;
    printf(format, isnan(result) ? NAN : result);
    printf("%s", error == EDOM                          ? "(domain)"
                 : error == ERANGE && !isfinite(result) ? "(range)"
                                                        : "");
    errno = 0;
}

#define UNARY(format, function)                                                                    \
    printf("\n" #function ":");                                                                    \
    for (size_t i = 0; i < COUNT(values); i++)                                                     \
    print(format, function(values[i]))

#define BINARY(format, function)                                                                   \
    for (size_t i = 0; i < COUNT(values); i++) {                                                   \
        printf("\n" #function " %g:", values[i]);                                                  \
        for (size_t j = 0; j < COUNT(values); j++)                                                 \
            print(format, function(values[i], values[j]));                                         \
    }

#define APPROXIMATE(function)                                                                      \
    UNARY(" %.13g", function);                                                                     \
    UNARY(" %.5g", function##f);                                                                   \
    UNARY(" %.13g", function##l)

#define EXACT(function)                                                                            \
    UNARY(" %a", function);                                                                        \
    UNARY(" %a", function##f);                                                                     \
    UNARY(" %a", function##l)

static void real_functions(void) {
    // clang-format off
    APPROXIMATE(sin); APPROXIMATE(cos); APPROXIMATE(tan); APPROXIMATE(asin); APPROXIMATE(acos);
    APPROXIMATE(atan); APPROXIMATE(sinh); APPROXIMATE(cosh); APPROXIMATE(tanh); APPROXIMATE(asinh);
    APPROXIMATE(acosh); APPROXIMATE(atanh); APPROXIMATE(exp); APPROXIMATE(exp2); APPROXIMATE(exp10);
    APPROXIMATE(expm1); APPROXIMATE(log); APPROXIMATE(log2); APPROXIMATE(log10); APPROXIMATE(log1p);
    APPROXIMATE(sqrt); APPROXIMATE(cbrt); APPROXIMATE(erf); APPROXIMATE(erfc); APPROXIMATE(lgamma);
    APPROXIMATE(tgamma);
    EXACT(floor); EXACT(ceil); EXACT(trunc); EXACT(round); EXACT(rint); EXACT(nearbyint);
    EXACT(logb); EXACT(fabs);
    BINARY(" %.13g", pow) BINARY(" %.13g", powl) BINARY(" %.13g", atan2) BINARY(" %.13g", hypot)
    BINARY(" %a", fmod) BINARY(" %a", fmodl) BINARY(" %a", remainder) BINARY(" %a", fdim)
    BINARY(" %a", nextafter) BINARY(" %a", nextafterf) BINARY(" %a", copysign)
        // clang-format on
        for (int n = 0; n <= 22; n++) printf("\n%a %a %a %a %a", pow(10, n), log10(pow(10, n)),
                                             log2(1 << n), pow(-3, n), exp2(-n));
}

static void exact_functions(void) {
    for (int i = 0; i < 150; i++) {
        double x = random_bits_as_double(), y = random_bits_as_double(), whole;
        double a = (int64_t)next_random() / 0x1p40, b = (int64_t)next_random() / 0x1p58;
        int exponent, quotient;
        double mantissa = frexp(x, &exponent), rest = remquo(a, b, &quotient),
               part = modf(a, &whole);
        printf("\n%a %d %a %d %a %a", mantissa, exponent, rest, quotient % 8, part, whole);
        printf(" %a %a %d %a", fmod(x, y), ldexp(mantissa, -1000 - i), ilogb(x), sqrt(fabs(x)));
        printf(" %a %a %ld %ld", fma(a, b, -a * b), fmaf(a, b, 1), lround(a), lrint(b));
        printf(" %a %a", fmax(x, y), fmin(x, NAN));
    }
}

static void complex_functions(void) {
    double complex (*const functions[])(double complex) = {
        cexp,
        clog,
        csqrt,
        csin,
        ccos,
        ctan,
        casin,
        cacos,
        catan,
        csinh,
        ccosh,
        ctanh,
        casinh,
        cacosh,
        catanh,
        conj
    };
    const double complex points[] = {1.5 + 2 * I,   -0.3 + 0.4 * I,  -3 - 0.5 * I,
                                     CMPLX(-4, 0),  CMPLX(-4, -0.0), CMPLX(0, 2),
                                     CMPLX(0.5, 0), CMPLX(2, -0.0)};
    for (size_t p = 0; p < COUNT(points); p++) {
        double complex z = points[p], power = cpow(z, 1.25 - I), quotient = z * z / (z + 3 * I);
        printf("\n%.12g %.12g %.12g %.12g %.12g %.5g", cabs(z), carg(z), creal(power), cimag(power),
               creal(quotient), crealf(csqrtf(z)));
        for (size_t f = 0; f < COUNT(functions); f++)
            printf("\n  %zu: %.12g %.12g", f, creal(functions[f](z)), cimag(functions[f](z)));
    }
}

int main(void) {
    errno = 0;
    real_functions();
    exact_functions();
    complex_functions();
}
