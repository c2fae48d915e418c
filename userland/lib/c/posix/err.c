#include "../internal.h"
#include <err.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void report(bool with_errno, const char *format, va_list arguments) {
    int error = errno;
    fprintf(stderr, "%s: ", __program_name());
    if (format)
        vfprintf(stderr, format, arguments);
    fprintf(stderr, "%s%s\n", with_errno && format ? ": " : "", with_errno ? strerror(error) : "");
}

#define REPORT(with_errno)                                                                         \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    report(with_errno, format, arguments);                                                         \
    va_end(arguments)

PUBLIC void warn(const char *format, ...) {
    REPORT(true);
}

PUBLIC void warnx(const char *format, ...) {
    REPORT(false);
}

PUBLIC _Noreturn void err(int status, const char *format, ...) {
    REPORT(true);
    exit(status);
}

PUBLIC _Noreturn void errx(int status, const char *format, ...) {
    REPORT(false);
    exit(status);
}
