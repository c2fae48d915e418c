/**
 * Mathematics. Each function comes for double, for float (suffix f) and for long double (suffix l).
 * An argument outside the domain sets errno to EDOM, and a result out of range to ERANGE.
 */
#pragma once

#include <features.h>

typedef float float_t;
typedef double double_t;

#define HUGE_VAL (__builtin_huge_val())
#define HUGE_VALF (__builtin_huge_valf())
#define HUGE_VALL (__builtin_huge_vall())
#ifndef INFINITY
#define INFINITY (__builtin_inff())
#define NAN (__builtin_nanf(""))
#endif

#define FP_NAN 0
#define FP_INFINITE 1
#define FP_ZERO 2
#define FP_SUBNORMAL 3
#define FP_NORMAL 4
#define FP_ILOGB0 (-2147483647 - 1)
#define FP_ILOGBNAN (-2147483647 - 1)

#define MATH_ERRNO 1
#define MATH_ERREXCEPT 2
#define math_errhandling MATH_ERRNO

/** Which FP_ class is the number in? */
#define fpclassify(x) __builtin_fpclassify(FP_NAN, FP_INFINITE, FP_NORMAL, FP_SUBNORMAL, FP_ZERO, x)
/** Is it neither infinite nor NaN? */
#define isfinite(x) __builtin_isfinite(x)
/** 1 for positive infinity, -1 for negative infinity, else 0. */
#define isinf(x) __builtin_isinf_sign(x)
/** Is it not a number? */
#define isnan(x) __builtin_isnan(x)
/** Is it finite, and neither 0 nor subnormal? */
#define isnormal(x) __builtin_isnormal(x)
/** Is its sign bit set? */
#define signbit(x) __builtin_signbit(x)
#define isgreater(x, y) __builtin_isgreater(x, y)
#define isgreaterequal(x, y) __builtin_isgreaterequal(x, y)
#define isless(x, y) __builtin_isless(x, y)
#define islessequal(x, y) __builtin_islessequal(x, y)
#define islessgreater(x, y) __builtin_islessgreater(x, y)
#define isunordered(x, y) __builtin_isunordered(x, y)

#ifdef __LIBC_POSIX
#define M_E 2.7182818284590452354
#define M_LOG2E 1.4426950408889634074
#define M_LOG10E 0.43429448190325182765
#define M_LN2 0.69314718055994530942
#define M_LN10 2.30258509299404568402
#define M_PI 3.14159265358979323846
#define M_PI_2 1.57079632679489661923
#define M_PI_4 0.78539816339744830962
#define M_1_PI 0.31830988618379067154
#define M_2_PI 0.63661977236758134308
#define M_2_SQRTPI 1.12837916709551257390
#define M_SQRT2 1.41421356237309504880
#define M_SQRT1_2 0.70710678118654752440

/** The sign of the gamma function at lgamma's last argument. */
extern int signgam;
#endif

/** The sine of an angle in radians. */
double sin(double x);
float sinf(float x);
long double sinl(long double x);
/** The cosine of an angle in radians. */
double cos(double x);
float cosf(float x);
long double cosl(long double x);
/** The tangent of an angle in radians. */
double tan(double x);
float tanf(float x);
long double tanl(long double x);
/** The arc sine, from -pi/2 to pi/2. */
double asin(double x);
float asinf(float x);
long double asinl(long double x);
/** The arc cosine, from 0 to pi. */
double acos(double x);
float acosf(float x);
long double acosl(long double x);
/** The arc tangent, from -pi/2 to pi/2. */
double atan(double x);
float atanf(float x);
long double atanl(long double x);
/** The angle of the point (x, y), from -pi to pi. */
double atan2(double y, double x);
float atan2f(float y, float x);
long double atan2l(long double y, long double x);
/** The hyperbolic sine. */
double sinh(double x);
float sinhf(float x);
long double sinhl(long double x);
/** The hyperbolic cosine. */
double cosh(double x);
float coshf(float x);
long double coshl(long double x);
/** The hyperbolic tangent. */
double tanh(double x);
float tanhf(float x);
long double tanhl(long double x);
/** The inverse of sinh. */
double asinh(double x);
float asinhf(float x);
long double asinhl(long double x);
/** The inverse of cosh. */
double acosh(double x);
float acoshf(float x);
long double acoshl(long double x);
/** The inverse of tanh. */
double atanh(double x);
float atanhf(float x);
long double atanhl(long double x);

/** e to the power x. */
double exp(double x);
float expf(float x);
long double expl(long double x);
/** 2 to the power x. */
double exp2(double x);
float exp2f(float x);
long double exp2l(long double x);
/** exp(x) - 1, accurate near 0. */
double expm1(double x);
float expm1f(float x);
long double expm1l(long double x);
/** The natural logarithm. */
double log(double x);
float logf(float x);
long double logl(long double x);
/** The logarithm to base 2. */
double log2(double x);
float log2f(float x);
long double log2l(long double x);
/** The logarithm to base 10. */
double log10(double x);
float log10f(float x);
long double log10l(long double x);
/** log(1 + x), accurate near 0. */
double log1p(double x);
float log1pf(float x);
long double log1pl(long double x);
/** x to the power y. */
double pow(double x, double y);
float powf(float x, float y);
long double powl(long double x, long double y);
/** The square root. */
double sqrt(double x);
float sqrtf(float x);
long double sqrtl(long double x);
/** The cube root. */
double cbrt(double x);
float cbrtf(float x);
long double cbrtl(long double x);
/** sqrt(x*x + y*y), without overflow on the way. */
double hypot(double x, double y);
float hypotf(float x, float y);
long double hypotl(long double x, long double y);
/** The error function. */
double erf(double x);
float erff(float x);
long double erfl(long double x);
/** 1 - erf(x), accurate for large x. */
double erfc(double x);
float erfcf(float x);
long double erfcl(long double x);
/** The gamma function. */
double tgamma(double x);
float tgammaf(float x);
long double tgammal(long double x);
/** The logarithm of the gamma function's absolute value. */
double lgamma(double x);
float lgammaf(float x);
long double lgammal(long double x);

/** The nearest whole number below or at x. */
double floor(double x);
float floorf(float x);
long double floorl(long double x);
/** The nearest whole number above or at x. */
double ceil(double x);
float ceilf(float x);
long double ceill(long double x);
/** x without its fraction. */
double trunc(double x);
float truncf(float x);
long double truncl(long double x);
/** The nearest whole number; halves go away from 0. */
double round(double x);
float roundf(float x);
long double roundl(long double x);
/** round, as a long. */
long lround(double x);
long lroundf(float x);
long lroundl(long double x);
/** round, as a long long. */
long long llround(double x);
long long llroundf(float x);
long long llroundl(long double x);
/** A whole number by the current rounding mode; by default halves go to the even one. */
double rint(double x);
float rintf(float x);
long double rintl(long double x);
/** The same as rint. */
double nearbyint(double x);
float nearbyintf(float x);
long double nearbyintl(long double x);
/** rint, as a long. */
long lrint(double x);
long lrintf(float x);
long lrintl(long double x);
/** rint, as a long long. */
long long llrint(double x);
long long llrintf(float x);
long long llrintl(long double x);
/** The fraction of x; the rest is stored in `*whole`. */
double modf(double x, double *whole);
float modff(float x, float *whole);
long double modfl(long double x, long double *whole);
/** The remainder of x / y, with the sign of x. */
double fmod(double x, double y);
float fmodf(float x, float y);
long double fmodl(long double x, long double y);
/** x minus the nearest multiple of y. */
double remainder(double x, double y);
float remainderf(float x, float y);
long double remainderl(long double x, long double y);
/** remainder that also stores the quotient's sign and low bits. */
double remquo(double x, double y, int *quotient);
float remquof(float x, float y, int *quotient);
long double remquol(long double x, long double y, int *quotient);

/** The absolute value. */
double fabs(double x);
float fabsf(float x);
long double fabsl(long double x);
/** x with the sign of `sign`. */
double copysign(double x, double sign);
float copysignf(float x, float sign);
long double copysignl(long double x, long double sign);
/** The larger number; a NaN is ignored. */
double fmax(double x, double y);
float fmaxf(float x, float y);
long double fmaxl(long double x, long double y);
/** The smaller number; a NaN is ignored. */
double fmin(double x, double y);
float fminf(float x, float y);
long double fminl(long double x, long double y);
/** x - y, or 0 if that is negative. */
double fdim(double x, double y);
float fdimf(float x, float y);
long double fdiml(long double x, long double y);
/** x * y + z, rounded once. */
double fma(double x, double y, double z);
float fmaf(float x, float y, float z);
long double fmal(long double x, long double y, long double z);
/** Splits x into a result from 1/2 to 1 and a power of two. */
double frexp(double x, int *exponent);
float frexpf(float x, int *exponent);
long double frexpl(long double x, int *exponent);
/** x times 2 to the power `exponent`. */
double ldexp(double x, int exponent);
float ldexpf(float x, int exponent);
long double ldexpl(long double x, int exponent);
/** The same as ldexp. */
double scalbn(double x, int exponent);
float scalbnf(float x, int exponent);
long double scalbnl(long double x, int exponent);
/** ldexp with a long exponent. */
double scalbln(double x, long exponent);
float scalblnf(float x, long exponent);
long double scalblnl(long double x, long exponent);
/** The binary exponent of x. */
double logb(double x);
float logbf(float x);
long double logbl(long double x);
/** logb, as an int. */
int ilogb(double x);
int ilogbf(float x);
int ilogbl(long double x);
/** The next representable number from x towards y. */
double nextafter(double x, double y);
float nextafterf(float x, float y);
long double nextafterl(long double x, long double y);
/** nextafter with a long double target. */
double nexttoward(double x, long double y);
float nexttowardf(float x, long double y);
long double nexttowardl(long double x, long double y);
/** A quiet NaN. */
double nan(const char *payload);
float nanf(const char *payload);
long double nanl(const char *payload);

#ifdef __LIBC_GNU
/** 10 to the power x. */
double exp10(double x);
float exp10f(float x);
long double exp10l(long double x);
/** Both the sine and the cosine. */
void sincos(double x, double *sin, double *cos);
void sincosf(float x, float *sin, float *cos);
void sincosl(long double x, long double *sin, long double *cos);
#endif
