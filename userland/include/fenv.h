/** The floating-point environment: exception flags and the rounding mode. 0 means success. */
#pragma once

#ifdef __x86_64__
#define FE_INVALID 0x01
#define FE_DIVBYZERO 0x04
#define FE_OVERFLOW 0x08
#define FE_UNDERFLOW 0x10
#define FE_INEXACT 0x20
#define FE_DOWNWARD 0x400
#define FE_UPWARD 0x800
#else
#define FE_INVALID 0x01
#define FE_DIVBYZERO 0x02
#define FE_OVERFLOW 0x04
#define FE_UNDERFLOW 0x08
#define FE_INEXACT 0x10
#define FE_UPWARD 0x400000
#define FE_DOWNWARD 0x800000
#endif
#define FE_TONEAREST 0
#define FE_TOWARDZERO (FE_UPWARD | FE_DOWNWARD)
#define FE_ALL_EXCEPT (FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW | FE_INEXACT)

typedef int fexcept_t;
typedef struct {
    int __flags, __rounding;
} fenv_t;

extern const fenv_t __default_fenv;
/** The environment that a program starts with. */
#define FE_DFL_ENV (&__default_fenv)

/** Which of these flags are set. */
int fetestexcept(int flags);
/** Clears flags. */
int feclearexcept(int flags);
/** Sets flags. Exceptions never trap. */
int feraiseexcept(int flags);
/** Saves the state of some flags. */
int fegetexceptflag(fexcept_t *saved, int flags);
/** Restores the state of some flags. */
int fesetexceptflag(const fexcept_t *saved, int flags);
/** The rounding mode. */
int fegetround(void);
/** Sets the rounding mode of arithmetic and of rint. */
int fesetround(int mode);
/** Saves the environment. */
int fegetenv(fenv_t *saved);
/** Restores the environment. */
int fesetenv(const fenv_t *saved);
/** Saves the environment and clears the flags. */
int feholdexcept(fenv_t *saved);
/** Restores the environment, keeping the flags that are set now as well. */
int feupdateenv(const fenv_t *saved);
