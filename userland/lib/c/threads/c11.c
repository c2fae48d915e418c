/** <threads.h> in terms of pthreads. */
#include "../internal.h"
#include <errno.h>
#include <stdlib.h>
#include <threads.h>

static int outcome(int error) {
    switch (error) {
    case 0:
        return thrd_success;
    case EBUSY:
        return thrd_busy;
    case ETIMEDOUT:
        return thrd_timedout;
    case EAGAIN:
        return thrd_nomem;
    default:
        return thrd_error;
    }
}

typedef struct {
    thrd_start_t function;
    void *argument;
} start_t;

static void *run_thread(void *allocated) {
    start_t start = *(start_t *)allocated;
    free(allocated);
    return (void *)(intptr_t)start.function(start.argument);
}

PUBLIC int thrd_create(thrd_t *thread, thrd_start_t function, void *argument) {
    start_t *start = malloc(sizeof *start);
    if (!start)
        return thrd_nomem;
    *start = (start_t){function, argument};
    int error = pthread_create(thread, NULL, run_thread, start);
    if (error)
        free(start);
    return outcome(error);
}

PUBLIC int thrd_join(thrd_t thread, int *result) {
    void *value;
    int error = pthread_join(thread, &value);
    if (!error && result)
        *result = (intptr_t)value;
    return outcome(error);
}

PUBLIC int thrd_detach(thrd_t thread) {
    return outcome(pthread_detach(thread));
}

PUBLIC _Noreturn void thrd_exit(int result) {
    pthread_exit((void *)(intptr_t)result);
}

PUBLIC thrd_t thrd_current(void) {
    return pthread_self();
}

PUBLIC int thrd_equal(thrd_t a, thrd_t b) {
    return a == b;
}

PUBLIC int thrd_sleep(const struct timespec *duration, struct timespec *left) {
    int error = clock_nanosleep(CLOCK_MONOTONIC, 0, duration, left);
    return error == 0 ? 0 : error == EINTR ? -1 : -2;
}

PUBLIC void thrd_yield(void) {
    sched_yield();
}

PUBLIC void call_once(once_flag *flag, void (*function)(void)) {
    pthread_once(flag, function);
}

PUBLIC int mtx_init(mtx_t *mutex, int type) {
    *mutex =
        (mtx_t){.__type = type & mtx_recursive ? PTHREAD_MUTEX_RECURSIVE : PTHREAD_MUTEX_NORMAL};
    return thrd_success;
}

PUBLIC void mtx_destroy(mtx_t *mutex) {
    pthread_mutex_destroy(mutex);
}

PUBLIC int mtx_lock(mtx_t *mutex) {
    return outcome(pthread_mutex_lock(mutex));
}

PUBLIC int mtx_trylock(mtx_t *mutex) {
    return outcome(pthread_mutex_trylock(mutex));
}

PUBLIC int mtx_timedlock(mtx_t *restrict mutex, const struct timespec *restrict deadline) {
    return outcome(pthread_mutex_timedlock(mutex, deadline));
}

PUBLIC int mtx_unlock(mtx_t *mutex) {
    return outcome(pthread_mutex_unlock(mutex));
}

PUBLIC int cnd_init(cnd_t *cond) {
    return outcome(pthread_cond_init(cond, NULL));
}

PUBLIC void cnd_destroy(cnd_t *cond) {
    pthread_cond_destroy(cond);
}

PUBLIC int cnd_wait(cnd_t *cond, mtx_t *mutex) {
    return outcome(pthread_cond_wait(cond, mutex));
}

PUBLIC int cnd_timedwait(cnd_t *restrict cond, mtx_t *restrict mutex,
                         const struct timespec *restrict deadline) {
    return outcome(pthread_cond_timedwait(cond, mutex, deadline));
}

PUBLIC int cnd_signal(cnd_t *cond) {
    return outcome(pthread_cond_signal(cond));
}

PUBLIC int cnd_broadcast(cnd_t *cond) {
    return outcome(pthread_cond_broadcast(cond));
}

PUBLIC int tss_create(tss_t *key, tss_dtor_t destructor) {
    return pthread_key_create(key, destructor) ? thrd_error : thrd_success;
}

PUBLIC void tss_delete(tss_t key) {
    pthread_key_delete(key);
}

PUBLIC void *tss_get(tss_t key) {
    return pthread_getspecific(key);
}

PUBLIC int tss_set(tss_t key, void *value) {
    return outcome(pthread_setspecific(key, value));
}
