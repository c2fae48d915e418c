/** The scheduler. */
#pragma once

#include <time.h>

/** Lets threads with an equal deadline run first. */
int sched_yield(void);
