/** sleep SECONDS: waits, in virtual time. The number may have a fraction. */
#include <err.h>
#include <stdint.h>
#include <stdlib.h>
#include <time.h>

int main(int argc, char **argv) {
    char *end = NULL;
    double seconds = argc == 2 ? strtod(argv[1], &end) : -1;
    if (!(seconds >= 0) || end == argv[1] || *end)
        errx(EXIT_FAILURE, "usage: sleep SECONDS");
    if (seconds > INT32_MAX)
        seconds = INT32_MAX;
    time_t whole = seconds;
    return nanosleep(&(struct timespec){whole, (seconds - whole) * 1e9}, NULL) != 0;
}
