#include "../fpu.h"

int __fpu_flags(void) {
    return __builtin_arm_rsr64("fpsr") & FE_ALL_EXCEPT;
}

void __fpu_set_flags(int flags) {
    __builtin_arm_wsr64("fpsr", (__builtin_arm_rsr64("fpsr") & ~FE_ALL_EXCEPT) | flags);
}

int __fpu_rounding(void) {
    return __builtin_arm_rsr64("fpcr") & FE_TOWARDZERO;
}

void __fpu_set_rounding(int mode) {
    __builtin_arm_wsr64("fpcr", (__builtin_arm_rsr64("fpcr") & ~FE_TOWARDZERO) | mode);
}
