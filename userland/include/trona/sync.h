/**
 * Locks for the threads of one process, built on futexes. Each starts out as all zeroes and needs
 * no clean-up. None enters the kernel unless a thread has to wait.
 */
#pragma once

#include <trona/types.h>

/** A lock that one thread holds at a time. It is not recursive. */
struct trona_mutex {
    uint32_t state;
};

/** Waits until the mutex is free, and takes it. */
void trona_mutex_lock(struct trona_mutex *mutex);
/** Takes the mutex if it is free, and tells whether it did. */
bool trona_mutex_try_lock(struct trona_mutex *mutex);
/** Like trona_mutex_lock, but gives TRONA_TIMEOUT after `timeout_ns`. */
int trona_mutex_lock_timed(struct trona_mutex *mutex, uint64_t timeout_ns);
/** Frees a mutex that the caller holds. */
void trona_mutex_unlock(struct trona_mutex *mutex);

/** A condition variable. A wait may end without cause, so test the condition in a loop. */
struct trona_cond {
    uint32_t sequence;
    uint32_t waiters;
};

/** Frees `mutex`, waits for a signal, and takes `mutex` again. */
void trona_cond_wait(struct trona_cond *cond, struct trona_mutex *mutex);
/** Like trona_cond_wait, but gives TRONA_TIMEOUT after `timeout_ns`, with `mutex` held. */
int trona_cond_wait_timed(struct trona_cond *cond, struct trona_mutex *mutex, uint64_t timeout_ns);
/** Wakes the thread that has waited longest. */
void trona_cond_signal(struct trona_cond *cond);
/** Wakes every waiting thread. */
void trona_cond_broadcast(struct trona_cond *cond);

/** A lock for many readers or one writer. Readers get in whenever no writer holds it. */
struct trona_rwlock {
    uint32_t state;
    uint32_t waiters;
};

/** Waits until no writer holds the lock, and joins the readers. */
void trona_rwlock_read_lock(struct trona_rwlock *lock);
/** Joins the readers if no writer holds the lock, and tells whether it did. */
bool trona_rwlock_try_read_lock(struct trona_rwlock *lock);
/** Waits until nobody holds the lock, and takes it. */
void trona_rwlock_write_lock(struct trona_rwlock *lock);
/** Takes the lock if nobody holds it, and tells whether it did. */
bool trona_rwlock_try_write_lock(struct trona_rwlock *lock);
/** Frees the caller's hold, as a reader or as the writer. */
void trona_rwlock_unlock(struct trona_rwlock *lock);

/** Remembers whether a function has run. */
struct trona_once {
    uint32_t state;
};

/** Runs `function` if nobody has yet. No caller returns before it has finished. */
void trona_once(struct trona_once *once, void (*function)(void));
