/** Time in microseconds, and the interval timer. */
#pragma once

#include <sys/types.h>
#include <time.h>

/** An instant or a duration. */
struct timeval {
    time_t tv_sec;
    suseconds_t tv_usec; /**< 0 to 999,999. */
};

struct timezone {
    int tz_minuteswest, tz_dsttime;
};

/** A timer's setting. */
struct itimerval {
    struct timeval it_interval; /**< The time between later signals, or 0 for one only. */
    struct timeval it_value;    /**< The time to the next signal, or 0 for none. */
};

/** The only timer. It sends SIGALRM. */
#define ITIMER_REAL 0

/** Reads the time since the Unix epoch. A `zone` is set to UTC. */
int gettimeofday(struct timeval *__restrict now, void *__restrict zone);
/** Sets the timer, and reads its old setting unless `old` is NULL. */
int setitimer(int which, const struct itimerval *__restrict setting,
              struct itimerval *__restrict old);
/** Reads the timer. */
int getitimer(int which, struct itimerval *setting);

static __inline void __timeval_set(struct timeval *time, time_t seconds, suseconds_t microseconds) {
    int carry = (microseconds >= 1000000) - (microseconds < 0);
    time->tv_sec = seconds + carry;
    time->tv_usec = microseconds - carry * 1000000;
}

#define timerisset(t) ((t)->tv_sec || (t)->tv_usec)
#define timerclear(t) __timeval_set(t, 0, 0)
#define timercmp(a, b, is)                                                                         \
    ((a)->tv_sec == (b)->tv_sec ? (a)->tv_usec is(b)->tv_usec : (a)->tv_sec is(b)->tv_sec)
#define timeradd(a, b, sum)                                                                        \
    __timeval_set(sum, (a)->tv_sec + (b)->tv_sec, (a)->tv_usec + (b)->tv_usec)
#define timersub(a, b, difference)                                                                 \
    __timeval_set(difference, (a)->tv_sec - (b)->tv_sec, (a)->tv_usec - (b)->tv_usec)
