/** Processor time in ticks, of which there are sysconf(_SC_CLK_TCK) in a second. */
#pragma once

#include <sys/types.h>

struct tms {
    clock_t tms_utime, tms_stime;
    clock_t tms_cutime, tms_cstime; /**< Always 0: children's time is not collected. */
};

/** Reads the process's times. Returns the ticks since boot. */
clock_t times(struct tms *used);
