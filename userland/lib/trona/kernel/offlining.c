#include "../internal.h"
#include <errno.h>
#include <sys/neutrino.h>

static int value_or_negated_errno(struct trona_result result) {
    switch (result.error) {
    case TRONA_OK:
        return (int)result.value;
    case TRONA_WOULD_BLOCK:
        return -EAGAIN;
    case TRONA_BUSY:
        return -EBUSY;
    case TRONA_INVALID_ARGUMENT:
        return -EINVAL;
    case TRONA_WRONG_POLICY:
        return -ENOEXEC;
    case TRONA_BAD_REQUEST:
        return -ENOSYS;
    case TRONA_NOT_SUPPORTED:
        return -ENOTSUP;
    case TRONA_OUT_OF_RANGE:
        return -ERANGE;
    case TRONA_NOT_FOUND:
        return -ESRCH;
    default:
        return -EPERM;
    }
}

static int through_errno(int result) {
    if (result >= 0)
        return result;
    errno = -result;
    return -1;
}

int TimerDelegate_r(uint32_t action, int32_t owner_cpu, int32_t delegate_cpu) {
    return value_or_negated_errno(
        trona_invoke(CAP_IRQ_CONTROL, TIMER_DELEGATE, action, owner_cpu, delegate_cpu, 0));
}

int TimerDelegate(uint32_t action, int32_t owner_cpu, int32_t delegate_cpu) {
    return through_errno(TimerDelegate_r(action, owner_cpu, delegate_cpu));
}

int SchedCtl_r(int command, void *data, size_t length) {
    (void)data, (void)length;
    if (command != SCHED_PROCESSOR_OFFLINE && command != SCHED_PROCESSOR_ONLINE)
        return -EINVAL;
    return value_or_negated_errno(trona_invoke(CAP_IRQ_CONTROL, command, 0, 0, 0, 0));
}

int SchedCtl(int command, void *data, size_t length) {
    return through_errno(SchedCtl_r(command, data, length));
}
