#include "pthread-internal.h"
#include <errno.h>
#include <limits.h>
#include <semaphore.h>

PUBLIC int sem_init(sem_t *semaphore, int shared, unsigned value) {
    if (value > SEM_VALUE_MAX)
        return __fail(EINVAL);
    *semaphore = (sem_t){.__value = value, .__shared = shared};
    return 0;
}

PUBLIC int sem_destroy(sem_t *semaphore) {
    (void)semaphore;
    return 0;
}

PUBLIC int sem_getvalue(sem_t *restrict semaphore, int *restrict value) {
    *value = atomic_read(&semaphore->__value);
    return 0;
}

/** Adds `step` to the value unless that is at `limit`. */
static bool step_unless(sem_t *semaphore, int step, uint32_t limit) {
    uint32_t value = atomic_read(&semaphore->__value);
    while (value != limit) {
        if (__atomic_compare_exchange_n(&semaphore->__value, &value, value + step, false,
                                        __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST))
            return true;
    }
    return false;
}

PUBLIC int sem_post(sem_t *semaphore) {
    if (!step_unless(semaphore, 1, SEM_VALUE_MAX))
        return __fail(EOVERFLOW);
    if (atomic_read(&semaphore->__waiters) > 0)
        __advance_counter(&semaphore->__posts, 1);
    return 0;
}

PUBLIC int sem_trywait(sem_t *semaphore) {
    return step_unless(semaphore, -1, 0) ? 0 : __fail(EAGAIN);
}

static int take(sem_t *semaphore, const struct timespec *time) {
    int error = 0;
    for (;;) {
        __cancellation_point();
        if (step_unless(semaphore, -1, 0))
            return 0;
        if (error)
            return __fail(error);
        atomic_add(&semaphore->__waiters, 1);
        uint32_t seen = atomic_read(&semaphore->__posts);
        if (atomic_read(&semaphore->__value) == 0)
            error = __wait_on_counter(&semaphore->__posts, seen, (deadline_t){CLOCK_REALTIME, time},
                                      semaphore->__shared);
        atomic_add(&semaphore->__waiters, -1);
    }
}

PUBLIC int sem_wait(sem_t *semaphore) {
    return take(semaphore, NULL);
}

PUBLIC int sem_timedwait(sem_t *restrict semaphore, const struct timespec *restrict deadline) {
    return take(semaphore, deadline);
}
