/** The threads of ISO C. Functions that return int give a thrd_ result unless noted. */
#pragma once

#include <pthread.h>

#if __STDC_VERSION__ < 202311L
#define thread_local _Thread_local
#endif
#define ONCE_FLAG_INIT PTHREAD_ONCE_INIT
#define TSS_DTOR_ITERATIONS 4

typedef pthread_t thrd_t;
typedef pthread_mutex_t mtx_t;
typedef pthread_cond_t cnd_t;
typedef pthread_key_t tss_t;
typedef pthread_once_t once_flag;
typedef int (*thrd_start_t)(void *);
typedef void (*tss_dtor_t)(void *);

enum { thrd_success, thrd_busy, thrd_error, thrd_nomem, thrd_timedout };
enum { mtx_plain, mtx_recursive, mtx_timed };

/** Starts a thread that runs `function(argument)`. */
int thrd_create(thrd_t *thread, thrd_start_t function, void *argument);
/** Waits for a thread to end, and reads its result unless `result` is NULL. */
int thrd_join(thrd_t thread, int *result);
/** Lets a thread be freed when it ends, without a join. */
int thrd_detach(thrd_t thread);
/** Ends the calling thread. */
__LIBC_NORETURN void thrd_exit(int result);
/** The calling thread. */
thrd_t thrd_current(void);
/** Non-zero if they are the same thread. */
int thrd_equal(thrd_t a, thrd_t b);
/** Sleeps. Returns 0, or -1 with the time `left` if a signal cut it short. */
int thrd_sleep(const struct timespec *duration, struct timespec *left);
/** Lets other threads run first. */
void thrd_yield(void);
/** Runs `function` if no thread has yet. */
void call_once(once_flag *flag, void (*function)(void));

/** Sets up a mutex: mtx_plain or mtx_timed, with or without mtx_recursive. */
int mtx_init(mtx_t *mutex, int type);
/** Ends a mutex's life. */
void mtx_destroy(mtx_t *mutex);
/** Waits until the mutex is free, and takes it. */
int mtx_lock(mtx_t *mutex);
/** Takes the mutex, or gives thrd_busy. */
int mtx_trylock(mtx_t *mutex);
/** Takes the mutex, or gives thrd_timedout at a TIME_UTC deadline. */
int mtx_timedlock(mtx_t *__restrict mutex, const struct timespec *__restrict deadline);
/** Frees the mutex. */
int mtx_unlock(mtx_t *mutex);

/** Sets up a condition variable. */
int cnd_init(cnd_t *cond);
/** Ends a condition variable's life. */
void cnd_destroy(cnd_t *cond);
/** Frees `mutex`, waits for a signal and takes `mutex` again. */
int cnd_wait(cnd_t *cond, mtx_t *mutex);
/** cnd_wait that gives thrd_timedout at a TIME_UTC deadline. */
int cnd_timedwait(cnd_t *__restrict cond, mtx_t *__restrict mutex,
                  const struct timespec *__restrict deadline);
/** Wakes one waiting thread. */
int cnd_signal(cnd_t *cond);
/** Wakes every waiting thread. */
int cnd_broadcast(cnd_t *cond);

/** Makes a key for one value per thread. */
int tss_create(tss_t *key, tss_dtor_t destructor);
/** Deletes a key. */
void tss_delete(tss_t key);
/** The calling thread's value, at first NULL. */
void *tss_get(tss_t key);
/** Sets the calling thread's value. */
int tss_set(tss_t key, void *value);
