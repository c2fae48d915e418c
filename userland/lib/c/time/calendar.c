#include "calendar.h"
#include <errno.h>
#include <time.h>

enum { SECONDS_PER_DAY = 86400, EPOCH_YEAR = 1970, EPOCH_WEEKDAY = 4, DAYS_PER_400_YEARS = 146097 };

static long leap_days_before(long year) {
    return floor_divide(year - 1, 4) - floor_divide(year - 1, 100) + floor_divide(year - 1, 400);
}

/** Days from the epoch to the first day of a month. */
static long days_before(long year, int month) {
    static const short in_common_year[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};
    long leap_days = leap_days_before(month >= 2 ? year + 1 : year) - leap_days_before(EPOCH_YEAR);
    return (year - EPOCH_YEAR) * 365 + leap_days + in_common_year[month];
}

static struct tm *to_date(time_t time, struct tm *date, const char *zone) {
    long days = floor_divide(time, SECONDS_PER_DAY), seconds = floor_modulo(time, SECONDS_PER_DAY);
    long year = EPOCH_YEAR + floor_divide(days * 400, DAYS_PER_400_YEARS) + 1;
    while (days_before(year, 0) > days)
        year--;
    int month = 11;
    while (days_before(year, month) > days)
        month--;
    if (year - TM_BASE_YEAR != (int)(year - TM_BASE_YEAR)) {
        errno = EOVERFLOW;
        return NULL;
    }
    *date = (struct tm){
        .tm_sec = seconds % 60,
        .tm_min = seconds / 60 % 60,
        .tm_hour = seconds / 3600,
        .tm_mday = days - days_before(year, month) + 1,
        .tm_mon = month,
        .tm_year = year - TM_BASE_YEAR,
        .tm_wday = floor_modulo(days + EPOCH_WEEKDAY, DAYS_PER_WEEK),
        .tm_yday = days - days_before(year, 0),
        .tm_zone = zone,
    };
    return date;
}

static time_t normalize(struct tm *date, const char *zone) {
    long year = (long)date->tm_year + TM_BASE_YEAR + floor_divide(date->tm_mon, 12);
    long days = days_before(year, floor_modulo(date->tm_mon, 12)) + date->tm_mday - 1;
    time_t time =
        days * SECONDS_PER_DAY + date->tm_hour * 3600L + date->tm_min * 60L + date->tm_sec;
    return to_date(time, date, zone) ? time : -1;
}

PUBLIC time_t timegm(struct tm *date) {
    return normalize(date, "GMT");
}

PUBLIC time_t mktime(struct tm *date) {
    return normalize(date, "UTC");
}

PUBLIC struct tm *gmtime_r(const time_t *restrict time, struct tm *restrict date) {
    return to_date(*time, date, "GMT");
}

PUBLIC struct tm *localtime_r(const time_t *restrict time, struct tm *restrict date) {
    return to_date(*time, date, "UTC");
}

static struct tm shared_date;
static char shared_text[64];

PUBLIC struct tm *gmtime(const time_t *time) {
    return gmtime_r(time, &shared_date);
}

PUBLIC struct tm *localtime(const time_t *time) {
    return localtime_r(time, &shared_date);
}

static char *to_text(const struct tm *date, char *buffer, size_t size) {
    if (date && strftime(buffer, size, "%c\n", date))
        return buffer;
    errno = EOVERFLOW;
    return NULL;
}

PUBLIC char *asctime_r(const struct tm *restrict date, char *restrict buffer) {
    return to_text(date, buffer, sizeof "Thu Jan  1 00:00:00 1970\n");
}

PUBLIC char *asctime(const struct tm *date) {
    return to_text(date, shared_text, sizeof shared_text);
}

PUBLIC char *ctime_r(const time_t *time, char *buffer) {
    return asctime_r(localtime_r(time, &(struct tm){0}), buffer);
}

PUBLIC char *ctime(const time_t *time) {
    return asctime(localtime(time));
}

PUBLIC void tzset(void) {
}
