#pragma once

#include "../system/hooks.h"
#include "../system/thread.h"
#include <pthread.h>

/** As on Linux. Only the pages that a thread touches take memory. */
enum { DEFAULT_STACK_SIZE = 8 << 20 };

/** What a pthread_t points to. */
typedef struct {
    struct trona_thread *thread;
    void *(*function)(void *);
    void *argument;
    /** Held by the thread itself, by whoever may join it, and by pthread_create until it returns.
     */
    unsigned references;
    bool detached, cancel_requested, cancel_disabled;
    /** The counter that the thread waits on, which pthread_cancel advances to wake it. */
    uint32_t *awaited;
    struct __cleanup *cleanup;
} thread_t;

/** When a wait gives up. */
typedef struct {
    clockid_t clock;
    /** NULL for never. */
    const struct timespec *time;
} deadline_t;

/**
 * Waits until `*counter` may differ from `seen`, or the thread is cancelled. Returns 0, ETIMEDOUT
 * or EINVAL. Futexes do not reach across address spaces, so a `shared` counter is polled.
 */
int __wait_on_counter(uint32_t *counter, uint32_t seen, deadline_t deadline, bool shared);

/** Advances a counter and wakes up to `count` of its waiters. */
void __advance_counter(uint32_t *counter, uint32_t count);

/** Runs the destructors of the calling thread's keys. */
void __destroy_thread_values(void);

static inline uint32_t atomic_read(const uint32_t *word) {
    return __atomic_load_n(word, __ATOMIC_SEQ_CST);
}

static inline uint32_t atomic_add(uint32_t *word, int amount) {
    return __atomic_add_fetch(word, amount, __ATOMIC_SEQ_CST);
}
