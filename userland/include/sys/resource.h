/** What the process has used. */
#pragma once

#include <sys/time.h>

#define RUSAGE_SELF 0

struct rusage {
    struct timeval ru_utime; /**< Processor time in the program. */
    struct timeval ru_stime; /**< Processor time in the kernel. */
    long ru_maxrss;          /**< Resident memory at this moment, in KiB. */
};

/** Reads the usage of RUSAGE_SELF. */
int getrusage(int who, struct rusage *usage);
