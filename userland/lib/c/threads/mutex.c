/** Mutexes and condition variables. */
#include "../time/nanoseconds.h"
#include "pthread-internal.h"
#include <errno.h>
#include <trona/procmgr.h>

_Static_assert(sizeof(struct trona_mutex) == sizeof(unsigned), "pthread_mutex_t embeds one");

static struct trona_mutex *inner(pthread_mutex_t *mutex) {
    return (struct trona_mutex *)&mutex->__lock;
}

/** Tells threads apart, also those of forked processes, whose addresses are the same. */
static uintptr_t identity(const pthread_mutex_t *mutex) {
    return (uintptr_t)current_thread() | (mutex->__shared ? (uintptr_t)trona_getpid() << 48 : 0);
}

static bool is_held_by_caller(const pthread_mutex_t *mutex) {
    return mutex->__depth > 0 && mutex->__owner == identity(mutex);
}

PUBLIC int pthread_mutex_init(pthread_mutex_t *restrict mutex,
                              const pthread_mutexattr_t *restrict attributes) {
    *mutex = (pthread_mutex_t){
        .__type = attributes ? attributes->__type : PTHREAD_MUTEX_NORMAL,
        .__shared = attributes && attributes->__shared,
    };
    return 0;
}

PUBLIC int pthread_mutex_destroy(pthread_mutex_t *mutex) {
    return mutex->__depth > 0 ? EBUSY : 0;
}

static int note_acquired(pthread_mutex_t *mutex) {
    if (mutex->__type != PTHREAD_MUTEX_NORMAL)
        mutex->__owner = identity(mutex);
    mutex->__depth++;
    return 0;
}

PUBLIC int pthread_mutex_trylock(pthread_mutex_t *mutex) {
    bool reenters = mutex->__type == PTHREAD_MUTEX_RECURSIVE && is_held_by_caller(mutex);
    return reenters || trona_mutex_try_lock(inner(mutex)) ? note_acquired(mutex) : EBUSY;
}

static inline int lock(pthread_mutex_t *mutex, const struct timespec *deadline) {
    if (mutex->__type != PTHREAD_MUTEX_NORMAL && is_held_by_caller(mutex))
        return mutex->__type == PTHREAD_MUTEX_RECURSIVE ? note_acquired(mutex) : EDEADLK;
    if (!deadline && !mutex->__shared) {
        trona_mutex_lock(inner(mutex));
        return note_acquired(mutex);
    }
    for (bool taken = trona_mutex_try_lock(inner(mutex)); !taken;) {
        if (deadline && !is_valid_timespec(deadline))
            return EINVAL;
        uint64_t left = deadline ? nanoseconds_until(CLOCK_REALTIME, deadline) : LONGEST_WAIT;
        if (left == 0)
            return ETIMEDOUT;
        // Another process's unlock wakes nobody here, so a shared mutex is tried at every tick.
        left = mutex->__shared ? MIN(left, TRONA_MILLISECOND) : left;
        taken = trona_mutex_lock_timed(inner(mutex), left) == TRONA_OK;
    }
    return note_acquired(mutex);
}

PUBLIC int pthread_mutex_lock(pthread_mutex_t *mutex) {
    return lock(mutex, NULL);
}

PUBLIC int pthread_mutex_timedlock(pthread_mutex_t *restrict mutex,
                                   const struct timespec *restrict deadline) {
    return lock(mutex, deadline);
}

PUBLIC int pthread_mutex_unlock(pthread_mutex_t *mutex) {
    if (mutex->__type != PTHREAD_MUTEX_NORMAL && !is_held_by_caller(mutex))
        return EPERM;
    if (mutex->__depth > 1) {
        mutex->__depth--;
        return 0;
    }
    mutex->__owner = mutex->__depth = 0;
    trona_mutex_unlock(inner(mutex));
    return 0;
}

PUBLIC int pthread_cond_init(pthread_cond_t *restrict cond,
                             const pthread_condattr_t *restrict attributes) {
    *cond = (pthread_cond_t){
        .__clock = attributes ? attributes->__clock : CLOCK_REALTIME,
        .__shared = attributes && attributes->__shared,
    };
    return 0;
}

/* Woken threads may not have left the wait yet, and the caller is about to reuse the memory. */
PUBLIC int pthread_cond_destroy(pthread_cond_t *cond) {
    while (atomic_read(&cond->__waiters) > 0) {
        __advance_counter(&cond->__signals, UINT32_MAX);
        trona_sleep(1000);
    }
    return 0;
}

static int wait_for_signal(pthread_cond_t *cond, pthread_mutex_t *mutex,
                           const struct timespec *time) {
    uint32_t seen = atomic_read(&cond->__signals);
    atomic_add(&cond->__waiters, 1);
    int unlock_error = pthread_mutex_unlock(mutex), error = unlock_error;
    if (!unlock_error)
        error = __wait_on_counter(&cond->__signals, seen, (deadline_t){cond->__clock, time},
                                  cond->__shared);
    atomic_add(&cond->__waiters, -1);
    if (!unlock_error)
        lock(mutex, NULL);
    __cancellation_point();
    return error;
}

PUBLIC int pthread_cond_wait(pthread_cond_t *restrict cond, pthread_mutex_t *restrict mutex) {
    return wait_for_signal(cond, mutex, NULL);
}

PUBLIC int pthread_cond_timedwait(pthread_cond_t *restrict cond, pthread_mutex_t *restrict mutex,
                                  const struct timespec *restrict deadline) {
    return wait_for_signal(cond, mutex, deadline);
}

static int wake(pthread_cond_t *cond, uint32_t count) {
    if (atomic_read(&cond->__waiters) > 0)
        __advance_counter(&cond->__signals, count);
    return 0;
}

PUBLIC int pthread_cond_signal(pthread_cond_t *cond) {
    return wake(cond, 1);
}

PUBLIC int pthread_cond_broadcast(pthread_cond_t *cond) {
    return wake(cond, UINT32_MAX);
}
