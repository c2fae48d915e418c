#include "../system/thread.h"
#include "nanoseconds.h"
#include <errno.h>
#include <sys/time.h>
#include <trona/procmgr.h>
#include <trona/tcb.h>
#include <trona/thread.h>

static uint64_t thread_time(void) {
    uint64_t user = 0, system = 0;
    if (current_thread())
        trona_tcb_cpu_times(trona_thread_tcb(trona_thread_self()), &user, &system);
    return (user + system) * TRONA_MILLISECOND;
}

static uint64_t process_time(void) {
    struct trona_process_info info;
    if (trona_process_info(trona_getpid(), &info))
        return thread_time();
    return (info.user_ticks + info.system_ticks) * TRONA_MILLISECOND;
}

static bool read_clock(clockid_t clock, uint64_t *ns) {
    switch (clock) {
    case CLOCK_REALTIME:
        *ns = trona_wall_clock();
        return true;
    case CLOCK_MONOTONIC:
    case CLOCK_MONOTONIC_RAW:
    case CLOCK_BOOTTIME:
        *ns = trona_uptime();
        return true;
    case CLOCK_PROCESS_CPUTIME_ID:
        *ns = process_time();
        return true;
    case CLOCK_THREAD_CPUTIME_ID:
        *ns = thread_time();
        return true;
    default:
        return false;
    }
}

PUBLIC int clock_gettime(clockid_t clock, struct timespec *now) {
    uint64_t ns;
    if (!read_clock(clock, &ns))
        return __fail(EINVAL);
    *now = to_timespec(ns);
    return 0;
}

PUBLIC int clock_getres(clockid_t clock, struct timespec *resolution) {
    uint64_t ns;
    if (!read_clock(clock, &ns))
        return __fail(EINVAL);
    bool counts_ticks = clock == CLOCK_PROCESS_CPUTIME_ID || clock == CLOCK_THREAD_CPUTIME_ID;
    if (resolution)
        *resolution = to_timespec(counts_ticks ? TRONA_MILLISECOND : 1);
    return 0;
}

PUBLIC clock_t clock(void) {
    return process_time() / (TRONA_SECOND / CLOCKS_PER_SEC);
}

PUBLIC time_t time(time_t *now) {
    time_t seconds = trona_wall_clock() / TRONA_SECOND;
    if (now)
        *now = seconds;
    return seconds;
}

PUBLIC int timespec_get(struct timespec *now, int base) {
    if (base != TIME_UTC)
        return 0;
    *now = to_timespec(trona_wall_clock());
    return base;
}

PUBLIC int gettimeofday(struct timeval *restrict now, void *restrict zone) {
    struct timespec precise = to_timespec(trona_wall_clock());
    if (now)
        *now = (struct timeval){precise.tv_sec, precise.tv_nsec / 1000};
    if (zone)
        *(struct timezone *)zone = (struct timezone){0};
    return 0;
}

PUBLIC double difftime(time_t end, time_t start) {
    return end >= start ? (double)((uint64_t)end - start) : -(double)((uint64_t)start - end);
}
