#include "check.h"
#include <pthread.h>
#include <semaphore.h>
#include <threads.h>
#include <unistd.h>

enum { WORKERS = 4, ROUNDS = 400 };

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_barrier_t barrier;
static pthread_key_t key;
static sem_t items;
static long counter, guarded, turn;
static _Atomic long serial_threads, destroyed;
static _Thread_local int own = 5;

static void announce(void) {
    puts("once");
}

static void destroy(void *value) {
    destroyed += (long)value;
}

static void *work(void *argument) {
    long id = (long)argument;
    pthread_once(&once, announce);
    pthread_setspecific(key, (void *)(id + 1));
    errno = own += id;
    for (int i = 0; i < ROUNDS; i++) {
        pthread_mutex_lock(&mutex);
        counter++;
        pthread_mutex_unlock(&mutex);
        pthread_rwlock_wrlock(&rwlock);
        guarded++;
        pthread_rwlock_unlock(&rwlock);
        sem_post(&items);
        if (i % 100 == 0)
            serial_threads += pthread_barrier_wait(&barrier) == PTHREAD_BARRIER_SERIAL_THREAD;
    }
    int kept_errno = errno;
    for (int i = 0; i < ROUNDS; i++)
        free(malloc(i * 40));
    pthread_mutex_lock(&mutex);
    while (turn != id)
        pthread_cond_wait(&changed, &mutex);
    printf("turn %ld: %d %d\n", turn++, own, kept_errno);
    pthread_cond_broadcast(&changed);
    pthread_mutex_unlock(&mutex);
    return (void *)(id * id);
}

static void work_together(void) {
    pthread_t threads[WORKERS];
    pthread_key_create(&key, destroy);
    pthread_barrier_init(&barrier, NULL, WORKERS);
    sem_init(&items, 0, 0);
    for (long id = 0; id < WORKERS; id++)
        pthread_create(&threads[id], NULL, work, (void *)id);
    for (int i = 0; i < WORKERS * ROUNDS; i++)
        sem_wait(&items);
    long sum = 0;
    for (int id = 0; id < WORKERS; id++) {
        void *result;
        pthread_join(threads[id], &result);
        sum += (long)result;
    }
    printf("%ld %ld %ld %ld %ld\n", counter, guarded, sum, serial_threads, destroyed);
}

static void get_refused(void) {
    struct timespec deadline;
    timespec_get(&deadline, TIME_UTC);
    deadline.tv_nsec = deadline.tv_nsec / 1000000 * 1000000 + 999999;
    SHOW(sem_trywait(&items));
    SHOW(sem_timedwait(&items, &deadline));
    pthread_mutex_lock(&mutex);
    SHOW(pthread_mutex_trylock(&mutex));
    SHOW(pthread_mutex_timedlock(&mutex, &deadline));
    SHOW(pthread_cond_timedwait(&changed, &mutex, &deadline));
    pthread_mutex_unlock(&mutex);
    SHOW(pthread_join(pthread_self(), NULL));
    for (int type = PTHREAD_MUTEX_RECURSIVE; type <= PTHREAD_MUTEX_ERRORCHECK; type++) {
        pthread_mutexattr_t attributes;
        pthread_mutex_t typed;
        pthread_mutexattr_init(&attributes);
        pthread_mutexattr_settype(&attributes, type);
        pthread_mutex_init(&typed, &attributes);
        pthread_mutex_lock(&typed);
        SHOW(pthread_mutex_lock(&typed));
        for (int i = 0; i < 3; i++)
            SHOW(pthread_mutex_unlock(&typed));
    }
}

static void clean_up(void *held) {
    SHOW(pthread_mutex_unlock(held));
}

static void *wait_for_ever(void *unused) {
    pthread_mutex_lock(&mutex);
    pthread_cleanup_push(clean_up, &mutex);
    for (;;)
        pthread_cond_wait(&changed, &mutex);
    pthread_cleanup_pop(0);
    return unused;
}

static int print_lines(void *unused) {
    for (int i = 0; i < 50; i++) {
        flockfile(stdout);
        printf("a line ");
        thrd_yield();
        puts("in two parts");
        funlockfile(stdout);
    }
    return unused ? 0 : -7;
}

static void say_exit(void) {
    printf("exit after the last thread");
}

static void *outlive_main(void *main_thread) {
    usleep(2000);
    SHOW(pthread_equal(pthread_self(), (pthread_t)main_thread));
    return NULL;
}

int main(void) {
    work_together();
    get_refused();

    pthread_t thread;
    void *result;
    pthread_create(&thread, NULL, wait_for_ever, NULL);
    usleep(1000);
    pthread_cancel(thread);
    SHOW(pthread_join(thread, &result) + (result == PTHREAD_CANCELED));

    thrd_t other;
    int status;
    thrd_create(&other, print_lines, NULL);
    print_lines(NULL);
    SHOW(thrd_join(other, &status) + status);

    atexit(say_exit);
    pthread_create(&thread, NULL, outlive_main, (void *)pthread_self());
    pthread_detach(thread);
    pthread_exit(NULL);
}
