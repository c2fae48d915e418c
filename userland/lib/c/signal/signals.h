#pragma once

#include "../system/hooks.h"
#include <signal.h>

static inline bool is_signal(int number) {
    return number > 0 && number < NSIG;
}

static inline uint64_t signal_bit(int number) {
    return UINT64_C(1) << number;
}

/** Marks signals as pending and handles those that are not blocked, on the calling thread. */
void __signal_post(uint64_t signals);
