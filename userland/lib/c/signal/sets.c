#include "signals.h"
#include <errno.h>

PUBLIC int sigemptyset(sigset_t *set) {
    set->__bits = 0;
    return 0;
}

PUBLIC int sigfillset(sigset_t *set) {
    set->__bits = signal_bit(NSIG) - signal_bit(1);
    return 0;
}

PUBLIC int sigaddset(sigset_t *set, int number) {
    if (!is_signal(number))
        return __fail(EINVAL);
    set->__bits |= signal_bit(number);
    return 0;
}

PUBLIC int sigdelset(sigset_t *set, int number) {
    if (!is_signal(number))
        return __fail(EINVAL);
    set->__bits &= ~signal_bit(number);
    return 0;
}

PUBLIC int sigismember(const sigset_t *set, int number) {
    return is_signal(number) ? (set->__bits & signal_bit(number)) != 0 : __fail(EINVAL);
}
