/** Conversions between struct timespec and the kernel's nanoseconds. */
#pragma once

#include "../internal.h"
#include <sys/time.h>
#include <trona/syscall.h>

/** Centuries: as good as for ever, yet safe to add to a clock. */
static const uint64_t LONGEST_WAIT = INT64_MAX;

static inline bool is_valid_timespec(const struct timespec *time) {
    return (uint64_t)time->tv_nsec < TRONA_SECOND;
}

static inline uint64_t to_nanoseconds(const struct timespec *time) {
    if (time->tv_sec < 0)
        return 0;
    if ((uint64_t)time->tv_sec >= LONGEST_WAIT / TRONA_SECOND)
        return LONGEST_WAIT;
    return time->tv_sec * TRONA_SECOND + time->tv_nsec;
}

static inline struct timespec to_timespec(uint64_t ns) {
    return (struct timespec){ns / TRONA_SECOND, ns % TRONA_SECOND};
}

static inline struct timeval to_timeval(uint64_t ns) {
    return (struct timeval){ns / TRONA_SECOND, ns % TRONA_SECOND / 1000};
}

/** How long it is until `deadline`; 0 once that has passed. */
static inline uint64_t nanoseconds_until(clockid_t clock, const struct timespec *deadline) {
    uint64_t now = clock == CLOCK_REALTIME ? trona_wall_clock() : trona_uptime();
    uint64_t end = to_nanoseconds(deadline);
    return end > now ? end - now : 0;
}
