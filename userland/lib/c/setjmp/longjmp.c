#include "../internal.h"
#include <setjmp.h>
#include <signal.h>

_Static_assert(offsetof(struct __jump_buffer, __has_mask) == 176, "setjmp.S clears this field");

/* A program that never links the signal code has no mask to save. */
OPTIONAL int sigprocmask(int how, const sigset_t *restrict set, sigset_t *restrict old);

/** Makes the setjmp that filled `buffer` return `value`. */
_Noreturn void __restore_registers(jmp_buf buffer, int value);

/** The first half of sigsetjmp. */
void __save_signal_mask(sigjmp_buf buffer, int save_mask) {
    sigset_t mask = {0};
    buffer->__has_mask = save_mask && sigprocmask && sigprocmask(SIG_BLOCK, NULL, &mask) == 0;
    buffer->__mask = mask.__bits;
}

PUBLIC _Noreturn void longjmp(jmp_buf buffer, int value) {
    if (buffer->__has_mask)
        sigprocmask(SIG_SETMASK, &(sigset_t){buffer->__mask}, NULL);
    __restore_registers(buffer, value ? value : 1);
}
PUBLIC_ALIAS(_longjmp, longjmp);
PUBLIC_ALIAS(siglongjmp, longjmp);
