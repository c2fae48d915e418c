/*
 * An urgent thread needs something that a relaxed thread has, while a third keeps the CPU busy.
 * Behind a mutex it waits for that third thread too. A Call lends its deadline, and it does not.
 */
#include <stdio.h>
#include <trona.h>

static struct trona_mutex mutex;
static trona_cap endpoint;

static uint64_t ticks_used(void) {
    uint64_t user, system;
    trona_tcb_cpu_times(trona_thread_tcb(trona_thread_self()), &user, &system);
    return user + system;
}

static void work(uint64_t ticks) {
    for (uint64_t done = ticks_used() + ticks; ticks_used() < done;)
        continue;
}

static void *busy(void *unused) {
    trona_sleep(2 * TRONA_MILLISECOND);
    work(20);
    puts("  busy is done");
    return unused;
}

static void *hold_mutex(void *unused) {
    trona_mutex_lock(&mutex);
    work(6);
    trona_mutex_unlock(&mutex);
    return unused;
}

static void *want_mutex(void *unused) {
    trona_sleep(4 * TRONA_MILLISECOND);
    trona_mutex_lock(&mutex);
    puts("  urgent is done");
    trona_mutex_unlock(&mutex);
    return unused;
}

static void *serve_call(void *unused) {
    trona_cap caller;
    trona_recv(endpoint, NULL, NULL);
    work(6);
    if (trona_save_caller(&caller) == TRONA_OK)
        trona_reply_to(caller, &TRONA_MSG(TRONA_OK));
    return unused;
}

static void *make_call(void *unused) {
    trona_sleep(4 * TRONA_MILLISECOND);
    trona_request(endpoint, &TRONA_MSG(1));
    puts("  urgent is done");
    return unused;
}

/* The shorter a thread's period, the nearer its deadline. All run on CPU 0. */
static struct trona_thread *start(const char *name, uint64_t period, void *(*function)(void *)) {
    struct trona_thread_options options = {
        .name = name, .budget = period, .period = period, .pinned = true};
    struct trona_thread *thread = NULL;
    trona_thread_create(&thread, &options, function, NULL);
    return thread;
}

static void race(const char *title, void *(*relaxed)(void *), void *(*urgent)(void *)) {
    puts(title);
    struct trona_thread *threads[] = {start("relaxed", 1000, relaxed), start("busy", 200, busy),
                                      start("urgent", 50, urgent)};
    for (int i = 0; i < 3; i++)
        trona_thread_join(threads[i], NULL);
}

int main(void) {
    if (trona_object_create(OBJ_ENDPOINT, 0, &endpoint))
        return 1;
    race("With a mutex:", hold_mutex, want_mutex);
    race("With a call:", serve_call, make_call);
    return 0;
}
