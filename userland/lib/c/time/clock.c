#include "../system/thread.h"
#include "nanoseconds.h"
#include <errno.h>
#include <sys/resource.h>
#include <sys/times.h>
#include <trona/procmgr.h>
#include <trona/tcb.h>
#include <trona/thread.h>

static struct trona_process_info thread_usage(void) {
    struct trona_process_info usage = {0};
    if (current_thread())
        trona_tcb_cpu_times(trona_thread_tcb(trona_thread_self()), &usage.user_ticks,
                            &usage.system_ticks);
    return usage;
}

/** Without a process manager to add them up, the calling thread stands for all. */
static struct trona_process_info process_usage(void) {
    struct trona_process_info usage;
    return trona_process_info(trona_getpid(), &usage) == TRONA_OK ? usage : thread_usage();
}

static uint64_t nanoseconds_in(struct trona_process_info usage) {
    return (usage.user_ticks + usage.system_ticks) * TRONA_MILLISECOND;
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
        *ns = nanoseconds_in(process_usage());
        return true;
    case CLOCK_THREAD_CPUTIME_ID:
        *ns = nanoseconds_in(thread_usage());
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
    return nanoseconds_in(process_usage()) / (TRONA_SECOND / CLOCKS_PER_SEC);
}

PUBLIC clock_t times(struct tms *used) {
    struct trona_process_info usage = process_usage();
    *used = (struct tms){.tms_utime = usage.user_ticks, .tms_stime = usage.system_ticks};
    return trona_uptime() / TRONA_MILLISECOND;
}

PUBLIC int getrusage(int who, struct rusage *used) {
    enum { KIB_PER_PAGE = 4 };
    if (who != RUSAGE_SELF)
        return __fail(EINVAL);
    struct trona_process_info usage = process_usage();
    *used = (struct rusage){
        .ru_utime = to_timeval(usage.user_ticks * TRONA_MILLISECOND),
        .ru_stime = to_timeval(usage.system_ticks * TRONA_MILLISECOND),
        .ru_maxrss = usage.resident_pages * KIB_PER_PAGE,
    };
    return 0;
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
    if (now)
        *now = to_timeval(trona_wall_clock());
    if (zone)
        *(struct timezone *)zone = (struct timezone){0};
    return 0;
}

PUBLIC double difftime(time_t end, time_t start) {
    return end >= start ? (double)((uint64_t)end - start) : -(double)((uint64_t)start - end);
}
