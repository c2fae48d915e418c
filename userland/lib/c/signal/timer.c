/** alarm and setitimer: a thread that sleeps until the deadline and then posts SIGALRM. */
#include "../time/nanoseconds.h"
#include "signals.h"
#include <errno.h>
#include <sys/time.h>
#include <trona/sync.h>
#include <trona/syscall.h>
#include <trona/thread.h>
#include <unistd.h>

static struct timer {
    struct trona_mutex mutex;
    struct trona_cond changed;
    /** In nanoseconds since boot; 0 while the timer is off. */
    uint64_t deadline;
    uint64_t interval;
    bool has_thread;
} timer;

static void *run_timer(void *unused) {
    trona_mutex_lock(&timer.mutex);
    while (timer.deadline) {
        uint64_t now = trona_uptime();
        if (now < timer.deadline) {
            trona_cond_wait_timed(&timer.changed, &timer.mutex, timer.deadline - now);
            continue;
        }
        timer.deadline = timer.interval ? MAX(timer.deadline + timer.interval, now) : 0;
        trona_mutex_unlock(&timer.mutex);
        __signal_post(signal_bit(SIGALRM));
        trona_mutex_lock(&timer.mutex);
    }
    timer.has_thread = false;
    trona_mutex_unlock(&timer.mutex);
    return unused;
}

void __timer_after_fork(void) {
    timer = (struct timer){0};
}

static uint64_t from_timeval(struct timeval time) {
    return MIN(time.tv_sec, UINT32_MAX) * TRONA_SECOND + time.tv_usec * 1000;
}

static bool is_valid(struct timeval time) {
    return time.tv_sec >= 0 && time.tv_usec >= 0 && time.tv_usec < 1000000;
}

PUBLIC int getitimer(int which, struct itimerval *setting) {
    if (which != ITIMER_REAL)
        return __fail(EINVAL);
    uint64_t now = trona_uptime(), deadline = timer.deadline;
    setting->it_interval = to_timeval(timer.interval);
    setting->it_value = to_timeval(deadline > now ? deadline - now : 0);
    return 0;
}

PUBLIC int setitimer(int which, const struct itimerval *restrict setting,
                     struct itimerval *restrict old) {
    if (which != ITIMER_REAL || !is_valid(setting->it_value) || !is_valid(setting->it_interval))
        return __fail(EINVAL);
    trona_mutex_lock(&timer.mutex);
    if (old)
        getitimer(which, old);
    uint64_t delay = from_timeval(setting->it_value);
    timer.deadline = delay ? trona_uptime() + delay : 0;
    timer.interval = from_timeval(setting->it_interval);
    trona_cond_signal(&timer.changed);
    struct trona_thread *thread;
    struct trona_thread_options options = {.name = "timer", .detached = true};
    if (delay && !timer.has_thread)
        timer.has_thread = !trona_thread_create(&thread, &options, run_timer, NULL);
    bool is_set = !delay || timer.has_thread;
    trona_mutex_unlock(&timer.mutex);
    return is_set ? 0 : __fail(ENOMEM);
}

PUBLIC unsigned alarm(unsigned seconds) {
    struct itimerval old;
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_sec = seconds}, &old);
    // A timer that is still running must not be reported as 0.
    struct timeval left = old.it_value;
    return left.tv_sec + (left.tv_usec >= 500000 || (left.tv_sec == 0 && left.tv_usec > 0));
}
