/** Complex numbers. Each function comes for double, float (suffix f) and long double (suffix l). */
#pragma once

#define complex _Complex
#define _Complex_I (__builtin_complex(0.0f, 1.0f))
/** The imaginary unit. */
#define I _Complex_I

/** The number x + yi, exact even for infinities and signed zeros. */
#define CMPLX(x, y) __builtin_complex((double)(x), (double)(y))
#define CMPLXF(x, y) __builtin_complex((float)(x), (float)(y))
#define CMPLXL(x, y) __builtin_complex((long double)(x), (long double)(y))

/** The real part. */
double creal(double _Complex z);
float crealf(float _Complex z);
long double creall(long double _Complex z);
/** The imaginary part. */
double cimag(double _Complex z);
float cimagf(float _Complex z);
long double cimagl(long double _Complex z);
/** The absolute value. */
double cabs(double _Complex z);
float cabsf(float _Complex z);
long double cabsl(long double _Complex z);
/** The angle, from -pi to pi. */
double carg(double _Complex z);
float cargf(float _Complex z);
long double cargl(long double _Complex z);
/** The complex conjugate. */
double _Complex conj(double _Complex z);
float _Complex conjf(float _Complex z);
long double _Complex conjl(long double _Complex z);
/** z, with every infinity mapped to the same one. */
double _Complex cproj(double _Complex z);
float _Complex cprojf(float _Complex z);
long double _Complex cprojl(long double _Complex z);
/** e to the power z. */
double _Complex cexp(double _Complex z);
float _Complex cexpf(float _Complex z);
long double _Complex cexpl(long double _Complex z);
/** The natural logarithm. */
double _Complex clog(double _Complex z);
float _Complex clogf(float _Complex z);
long double _Complex clogl(long double _Complex z);
/** z to the power w. */
double _Complex cpow(double _Complex z, double _Complex w);
float _Complex cpowf(float _Complex z, float _Complex w);
long double _Complex cpowl(long double _Complex z, long double _Complex w);
/** The square root whose real part is not negative. */
double _Complex csqrt(double _Complex z);
float _Complex csqrtf(float _Complex z);
long double _Complex csqrtl(long double _Complex z);
/** The sine. */
double _Complex csin(double _Complex z);
float _Complex csinf(float _Complex z);
long double _Complex csinl(long double _Complex z);
/** The cosine. */
double _Complex ccos(double _Complex z);
float _Complex ccosf(float _Complex z);
long double _Complex ccosl(long double _Complex z);
/** The tangent. */
double _Complex ctan(double _Complex z);
float _Complex ctanf(float _Complex z);
long double _Complex ctanl(long double _Complex z);
/** The arc sine. */
double _Complex casin(double _Complex z);
float _Complex casinf(float _Complex z);
long double _Complex casinl(long double _Complex z);
/** The arc cosine. */
double _Complex cacos(double _Complex z);
float _Complex cacosf(float _Complex z);
long double _Complex cacosl(long double _Complex z);
/** The arc tangent. */
double _Complex catan(double _Complex z);
float _Complex catanf(float _Complex z);
long double _Complex catanl(long double _Complex z);
/** The hyperbolic sine. */
double _Complex csinh(double _Complex z);
float _Complex csinhf(float _Complex z);
long double _Complex csinhl(long double _Complex z);
/** The hyperbolic cosine. */
double _Complex ccosh(double _Complex z);
float _Complex ccoshf(float _Complex z);
long double _Complex ccoshl(long double _Complex z);
/** The hyperbolic tangent. */
double _Complex ctanh(double _Complex z);
float _Complex ctanhf(float _Complex z);
long double _Complex ctanhl(long double _Complex z);
/** The inverse of csinh. */
double _Complex casinh(double _Complex z);
float _Complex casinhf(float _Complex z);
long double _Complex casinhl(long double _Complex z);
/** The inverse of ccosh. */
double _Complex cacosh(double _Complex z);
float _Complex cacoshf(float _Complex z);
long double _Complex cacoshl(long double _Complex z);
/** The inverse of ctanh. */
double _Complex catanh(double _Complex z);
float _Complex catanhf(float _Complex z);
long double _Complex catanhl(long double _Complex z);
