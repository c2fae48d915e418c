/** Random bits from the kernel. They depend only on the run's seed. */
#pragma once

#include <sys/types.h>

#define GRND_NONBLOCK 1
#define GRND_RANDOM 2

/** Fills `size` bytes and returns `size`. It never waits, so the flags change nothing. */
ssize_t getrandom(void *bytes, size_t size, unsigned flags);
