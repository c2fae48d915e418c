/** SSE serves float and double, and the x87 long double. Each has its own flags and mode. */
#include "../fpu.h"

/** MXCSR keeps the rounding mode this much further up than the x87 control word does. */
enum { MXCSR_ROUNDING_SHIFT = 3 };

int __fpu_flags(void) {
    uint16_t status;
    __asm__ volatile("fnstsw %0" : "=a"(status));
    return (__builtin_ia32_stmxcsr() | status) & FE_ALL_EXCEPT;
}

void __fpu_set_flags(int flags) {
    __asm__ volatile("fnclex");
    __builtin_ia32_ldmxcsr((__builtin_ia32_stmxcsr() & ~FE_ALL_EXCEPT) | flags);
}

int __fpu_rounding(void) {
    return __builtin_ia32_stmxcsr() >> MXCSR_ROUNDING_SHIFT & FE_TOWARDZERO;
}

void __fpu_set_rounding(int mode) {
    uint16_t control;
    __asm__ volatile("fnstcw %0" : "=m"(control));
    control = (control & ~FE_TOWARDZERO) | mode;
    __asm__ volatile("fldcw %0" : : "m"(control));
    unsigned others = __builtin_ia32_stmxcsr() & ~(FE_TOWARDZERO << MXCSR_ROUNDING_SHIFT);
    __builtin_ia32_ldmxcsr(others | mode << MXCSR_ROUNDING_SHIFT);
}
