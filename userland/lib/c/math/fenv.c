#include "fpu.h"

const fenv_t __default_fenv = {0, FE_TONEAREST};

PUBLIC int fetestexcept(int flags) {
    return __fpu_flags() & flags;
}

PUBLIC int fegetexceptflag(fexcept_t *saved, int flags) {
    *saved = __fpu_flags() & flags;
    return 0;
}

PUBLIC int fesetexceptflag(const fexcept_t *saved, int flags) {
    __fpu_set_flags((__fpu_flags() & ~flags) | (*saved & flags & FE_ALL_EXCEPT));
    return 0;
}

PUBLIC int feclearexcept(int flags) {
    return fesetexceptflag(&(fexcept_t){0}, flags);
}

PUBLIC int feraiseexcept(int flags) {
    return fesetexceptflag(&flags, flags);
}

PUBLIC int fegetround(void) {
    return __fpu_rounding();
}

PUBLIC int fesetround(int mode) {
    if (mode & ~FE_TOWARDZERO)
        return 1;
    __fpu_set_rounding(mode);
    return 0;
}

PUBLIC int fegetenv(fenv_t *saved) {
    *saved = (fenv_t){__fpu_flags(), __fpu_rounding()};
    return 0;
}

PUBLIC int fesetenv(const fenv_t *saved) {
    __fpu_set_flags(saved->__flags);
    __fpu_set_rounding(saved->__rounding);
    return 0;
}

PUBLIC int feholdexcept(fenv_t *saved) {
    fegetenv(saved);
    return feclearexcept(FE_ALL_EXCEPT);
}

PUBLIC int feupdateenv(const fenv_t *saved) {
    return fesetenv(&(fenv_t){saved->__flags | __fpu_flags(), saved->__rounding});
}
