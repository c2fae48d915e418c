#pragma once

typedef long time_t;

/** An instant or a duration. */
struct timespec {
    time_t tv_sec;
    long tv_nsec; /**< 0 to 999,999,999. */
};
