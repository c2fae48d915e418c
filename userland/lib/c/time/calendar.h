/** Arithmetic of the Gregorian calendar. */
#pragma once

#include "../internal.h"

enum { TM_BASE_YEAR = 1900, DAYS_PER_WEEK = 7 };

static inline long floor_divide(long value, long divisor) {
    return value / divisor - (value % divisor < 0);
}

static inline long floor_modulo(long value, long divisor) {
    return value - floor_divide(value, divisor) * divisor;
}

static inline int days_in_year(long year) {
    return 365 + (year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
}
