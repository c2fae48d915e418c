#include "../internal.h"

enum { MUTEX_FREE, MUTEX_HELD, MUTEX_CONTENDED };
enum { ONCE_FRESH, ONCE_RUNNING, ONCE_AWAITED, ONCE_DONE };

/* Any other state of a read-write lock is its number of readers. */
#define RWLOCK_WRITTEN UINT32_MAX
#define FOREVER UINT64_MAX

static uint32_t load(const uint32_t *word) {
    return __atomic_load_n(word, __ATOMIC_SEQ_CST);
}

static uint32_t swap(uint32_t *word, uint32_t value) {
    return __atomic_exchange_n(word, value, __ATOMIC_SEQ_CST);
}

static uint32_t add(uint32_t *word, int amount) {
    return __atomic_add_fetch(word, amount, __ATOMIC_SEQ_CST);
}

static bool replace(uint32_t *word, uint32_t expected, uint32_t value) {
    return __atomic_compare_exchange_n(word, &expected, value, false, __ATOMIC_SEQ_CST,
                                       __ATOMIC_SEQ_CST);
}

static uint64_t deadline_after(uint64_t timeout_ns) {
    uint64_t deadline;
    if (timeout_ns == FOREVER || __builtin_add_overflow(trona_uptime(), timeout_ns, &deadline))
        return FOREVER;
    return deadline;
}

static int wait_until(uint32_t *word, uint32_t expected, uint64_t deadline) {
    if (deadline == FOREVER)
        return trona_futex_wait(word, expected);
    uint64_t now = trona_uptime();
    return now < deadline ? trona_futex_wait_timed(word, expected, deadline - now) : TRONA_TIMEOUT;
}

bool trona_mutex_try_lock(struct trona_mutex *mutex) {
    return replace(&mutex->state, MUTEX_FREE, MUTEX_HELD);
}

int trona_mutex_lock_timed(struct trona_mutex *mutex, uint64_t timeout_ns) {
    if (trona_mutex_try_lock(mutex))
        return TRONA_OK;
    uint64_t deadline = deadline_after(timeout_ns);
    while (swap(&mutex->state, MUTEX_CONTENDED) != MUTEX_FREE) {
        if (wait_until(&mutex->state, MUTEX_CONTENDED, deadline) == TRONA_TIMEOUT)
            return TRONA_TIMEOUT;
    }
    return TRONA_OK;
}

void trona_mutex_lock(struct trona_mutex *mutex) {
    trona_mutex_lock_timed(mutex, FOREVER);
}

void trona_mutex_unlock(struct trona_mutex *mutex) {
    if (swap(&mutex->state, MUTEX_FREE) == MUTEX_CONTENDED)
        trona_futex_wake(&mutex->state, 1);
}

int trona_cond_wait_timed(struct trona_cond *cond, struct trona_mutex *mutex, uint64_t timeout_ns) {
    add(&cond->waiters, 1);
    /* A signal between the unlock and the wait changes the sequence, so it is not lost. */
    uint32_t sequence = load(&cond->sequence);
    trona_mutex_unlock(mutex);
    int error = wait_until(&cond->sequence, sequence, deadline_after(timeout_ns));
    add(&cond->waiters, -1);
    trona_mutex_lock(mutex);
    return error == TRONA_TIMEOUT ? TRONA_TIMEOUT : TRONA_OK;
}

void trona_cond_wait(struct trona_cond *cond, struct trona_mutex *mutex) {
    trona_cond_wait_timed(cond, mutex, FOREVER);
}

static void wake_waiters(struct trona_cond *cond, uint32_t count) {
    add(&cond->sequence, 1);
    if (load(&cond->waiters))
        trona_futex_wake(&cond->sequence, count);
}

void trona_cond_signal(struct trona_cond *cond) {
    wake_waiters(cond, 1);
}

void trona_cond_broadcast(struct trona_cond *cond) {
    wake_waiters(cond, UINT32_MAX);
}

static void wait_for_change(struct trona_rwlock *lock, uint32_t state) {
    add(&lock->waiters, 1);
    trona_futex_wait(&lock->state, state);
    add(&lock->waiters, -1);
}

bool trona_rwlock_try_read_lock(struct trona_rwlock *lock) {
    for (uint32_t state; (state = load(&lock->state)) != RWLOCK_WRITTEN;) {
        if (replace(&lock->state, state, state + 1))
            return true;
    }
    return false;
}

void trona_rwlock_read_lock(struct trona_rwlock *lock) {
    while (!trona_rwlock_try_read_lock(lock))
        wait_for_change(lock, RWLOCK_WRITTEN);
}

bool trona_rwlock_try_write_lock(struct trona_rwlock *lock) {
    return replace(&lock->state, 0, RWLOCK_WRITTEN);
}

void trona_rwlock_write_lock(struct trona_rwlock *lock) {
    while (!trona_rwlock_try_write_lock(lock)) {
        uint32_t state = load(&lock->state);
        if (state != 0)
            wait_for_change(lock, state);
    }
}

void trona_rwlock_unlock(struct trona_rwlock *lock) {
    bool is_free = replace(&lock->state, RWLOCK_WRITTEN, 0) || add(&lock->state, -1) == 0;
    if (is_free && load(&lock->waiters))
        trona_futex_wake(&lock->state, UINT32_MAX);
}

void trona_once(struct trona_once *once, void (*function)(void)) {
    while (load(&once->state) != ONCE_DONE) {
        if (replace(&once->state, ONCE_FRESH, ONCE_RUNNING)) {
            function();
            if (swap(&once->state, ONCE_DONE) == ONCE_AWAITED)
                trona_futex_wake(&once->state, UINT32_MAX);
        } else {
            replace(&once->state, ONCE_RUNNING, ONCE_AWAITED);
            trona_futex_wait(&once->state, ONCE_AWAITED);
        }
    }
}
