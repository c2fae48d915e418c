#include "check.h"
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/times.h>
#include <time.h>

static void show_date(time_t time) {
    char text[400];
    strftime(text, sizeof text,
             "%a %A %b %B %c|%C %d %D %e %F %g %G %h %H %I %j %m %M %p %r %R %S %T %u %U %V %w %W "
             "%x %X %y %Y %z %Z %%%t%s %k %l %P %-d %_m %^a %5Y %Ey %Od %q",
             localtime(&time));
    printf("%s\n%s", text, ctime(&time));
    SHOW(mktime(gmtime(&time)) - time);
}

int main(void) {
    static const time_t instants[] = {0,          -1,         951782400,  1230767999,
                                      1609459200, 4107542400, -2208988800};
    for (size_t i = 0; i < COUNT(instants); i++)
        show_date(instants[i]);
    for (int i = 0; i < 60; i++)
        show_date(next_random() % 20000000000 - 8000000000);

    struct tm loose = {.tm_year = 99, .tm_mon = -14, .tm_mday = 400, .tm_hour = -3, .tm_sec = 5000};
    SHOW(mktime(&loose));
    printf("%d %s", loose.tm_yday, asctime(&loose));
    SHOW(strftime((char[4]){0}, 4, "%Y", &loose));
    SHOW_ERRNO(gmtime(&(time_t){INT64_MAX}));
    SHOW(difftime(5, 9));

    struct timespec before, after;
    clock_gettime(CLOCK_MONOTONIC, &before);
    SHOW(nanosleep(&(struct timespec){0, 3000000}, NULL));
    clock_gettime(CLOCK_MONOTONIC, &after);
    SHOW((after.tv_sec - before.tv_sec) * 1000000000 + after.tv_nsec - before.tv_nsec >= 3000000);
    SHOW(nanosleep(&(struct timespec){0, 1000000000}, NULL));
    SHOW(clock_gettime(99, &after));
    struct timeval now;
    SHOW(gettimeofday(&now, NULL) + (labs(time(NULL) - now.tv_sec) < 100));
    for (clock_t start = clock(); clock() == start;)
        continue;
    struct rusage usage;
    SHOW(getrusage(RUSAGE_SELF, &usage) + (usage.ru_maxrss > 0));
    SHOW(timerisset(&usage.ru_utime) || timerisset(&usage.ru_stime));
    SHOW(times(&(struct tms){0}) > 0);
}
