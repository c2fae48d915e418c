#define HOOK OPTIONAL
#include "../system/hooks.h"
#include "nanoseconds.h"
#include <errno.h>
#include <unistd.h>

/** Returns the time that was left when a signal handler ran, or 0. */
static uint64_t sleep_for(uint64_t ns) {
    uint64_t left = 0;
    if (__signal_sleep)
        left = __signal_sleep(ns);
    else
        trona_sleep(ns);
    if (__cancellation_point)
        __cancellation_point();
    return left;
}

PUBLIC int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time,
                           struct timespec *left) {
    bool is_known = clock == CLOCK_REALTIME || clock == CLOCK_MONOTONIC || clock == CLOCK_BOOTTIME;
    if (!is_known || !is_valid_timespec(time) || time->tv_sec < 0)
        return EINVAL;
    bool is_absolute = flags & TIMER_ABSTIME;
    uint64_t rest = sleep_for(is_absolute ? nanoseconds_until(clock, time) : to_nanoseconds(time));
    if (rest > 0 && left && !is_absolute)
        *left = to_timespec(rest);
    return rest > 0 ? EINTR : 0;
}

PUBLIC int nanosleep(const struct timespec *duration, struct timespec *left) {
    int error = clock_nanosleep(CLOCK_MONOTONIC, 0, duration, left);
    return error ? __fail(error) : 0;
}

PUBLIC unsigned sleep(unsigned seconds) {
    return sleep_for(seconds * TRONA_SECOND) / TRONA_SECOND;
}

PUBLIC int usleep(useconds_t microseconds) {
    return sleep_for(microseconds * UINT64_C(1000)) > 0 ? __fail(EINTR) : 0;
}
