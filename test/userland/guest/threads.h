/* Cases that have to hold both under the system and on the bare kernel. */
#pragma once

#include "check.h"

enum { WORKERS = 4, STEPS = 300 };

static _Thread_local int initialised_local = 7;
static _Thread_local _Alignas(256) char aligned_local[3];

static void *use_locals(void *argument) {
    EQUAL(initialised_local, 7);
    EQUAL((uint64_t)aligned_local % 256, 0);
    EQUAL(aligned_local[2], 0);
    initialised_local = aligned_local[2] = (long)argument;
    trona_yield();
    return (void *)(long)(initialised_local * 10);
}

static void threads_have_their_own_locals(void) {
    struct trona_thread *threads[WORKERS];
    for (long i = 0; i < WORKERS; i++)
        OK(trona_thread_create(&threads[i], NULL, use_locals, (void *)(i + 1)));
    for (long i = 0; i < WORKERS; i++) {
        void *result = NULL;
        OK(trona_thread_join(threads[i], &result));
        EQUAL(result, 10 * (i + 1));
    }
    EQUAL(initialised_local, 7);
    EQUAL(trona_thread_join(trona_thread_self(), NULL), TRONA_DEADLOCK);
}

static void run_workers(void *(*function)(void *)) {
    struct trona_thread *threads[WORKERS];
    for (long i = 0; i < WORKERS; i++)
        OK(trona_thread_create(&threads[i], NULL, function, (void *)i));
    for (long i = 0; i < WORKERS; i++)
        OK(trona_thread_join(threads[i], NULL));
}

static struct trona_mutex mutex;
static struct trona_cond cond;
static struct trona_rwlock rwlock;
static volatile long counter;

/* The yield in the middle loses updates unless a lock keeps the others out. */
static void slow_increment(void) {
    long seen = counter;
    trona_yield();
    counter = seen + 1;
}

static void *count_under_mutex(void *argument) {
    for (int step = 0; step < STEPS; step++) {
        trona_mutex_lock(&mutex);
        slow_increment();
        trona_mutex_unlock(&mutex);
    }
    return argument;
}

static void a_mutex_excludes(void) {
    counter = 0;
    run_workers(count_under_mutex);
    EQUAL(counter, WORKERS * STEPS);
    CHECK(trona_mutex_try_lock(&mutex));
    CHECK(!trona_mutex_try_lock(&mutex));
    uint64_t before = trona_uptime();
    EQUAL(trona_mutex_lock_timed(&mutex, 3 * TRONA_MILLISECOND), TRONA_TIMEOUT);
    EQUAL(trona_cond_wait_timed(&cond, &mutex, 3 * TRONA_MILLISECOND), TRONA_TIMEOUT);
    CHECK(trona_uptime() - before >= 6 * TRONA_MILLISECOND);
    trona_mutex_unlock(&mutex);
}

static void *take_turns(void *argument) {
    trona_mutex_lock(&mutex);
    for (int step = 0; step < 20; step++) {
        while (counter % WORKERS != (long)argument)
            trona_cond_wait(&cond, &mutex);
        counter++;
        trona_cond_broadcast(&cond);
    }
    trona_mutex_unlock(&mutex);
    return NULL;
}

static void a_condition_passes_the_turn(void) {
    counter = 0;
    run_workers(take_turns);
    EQUAL(counter, WORKERS * 20);
}

static void *read_or_write(void *argument) {
    for (int step = 0; step < STEPS; step++) {
        if ((long)argument % 2) {
            trona_rwlock_write_lock(&rwlock);
            slow_increment();
        } else {
            trona_rwlock_read_lock(&rwlock);
            long seen = counter;
            trona_yield();
            EQUAL(counter, seen);
        }
        trona_rwlock_unlock(&rwlock);
    }
    return NULL;
}

static void readers_share_and_writers_exclude(void) {
    counter = 0;
    run_workers(read_or_write);
    EQUAL(counter, WORKERS / 2 * STEPS);
    CHECK(trona_rwlock_try_read_lock(&rwlock) && trona_rwlock_try_read_lock(&rwlock));
    CHECK(!trona_rwlock_try_write_lock(&rwlock));
}

static void *call_once(void *argument) {
    static struct trona_once once;
    trona_once(&once, slow_increment);
    EQUAL(counter, 1);
    return argument;
}

static void once_runs_once(void) {
    counter = 0;
    run_workers(call_once);
}

static void *do_nothing(void *argument) {
    return argument;
}

static void detached_threads_are_freed(void) {
    uint64_t before = own_memory().reserved_bytes;
    for (int round = 0; round < 20; round++) {
        struct trona_thread *thread;
        OK(trona_thread_create(&thread, &(struct trona_thread_options){.detached = round % 2},
                               do_nothing, NULL));
        if (round % 2 == 0)
            OK(trona_thread_detach(thread));
        trona_sleep(TRONA_MILLISECOND);
    }
    run_workers(do_nothing);
    EQUAL(own_memory().reserved_bytes, before);
}

static void a_cspace_grows_to_sixteen_segments(void) {
    static trona_cap slots[20000];
    trona_cap notification;
    OK(trona_object_create(OBJ_NOTIFICATION, 0, &notification));
    struct trona_slot_usage before = trona_slot_usage();
    unsigned count = 0;
    while ((slots[count] = trona_slot_alloc()))
        count++;
    EQUAL(count, before.count - before.used + 15 * 1024);
    EQUAL(trona_slot_usage().segments, 16);
    trona_cap none;
    EQUAL(trona_slot_try_alloc(&none), TRONA_SLOT_EXHAUSTED);

    for (unsigned index = 0; index < count; index += 500) {
        uint64_t bits = 0;
        OK(trona_cnode_mint(CAP_SELF_CSPACE, notification, CAP_SELF_CSPACE, slots[index], 0,
                            index));
        OK(trona_signal(slots[index], 1));
        OK(trona_poll(notification, &bits));
        EQUAL(bits, index | 1);
        OK(trona_cap_clear(slots[index]));
    }
    trona_slot_free(slots[count - 7]);
    EQUAL(trona_slot_alloc(), slots[count - 7]);
}
