/** Error messages on stderr that start with the program's name. */
#pragma once

#include <features.h>

/** Prints the message and the text for errno. */
void warn(const char *format, ...) __LIBC_PRINTF(1, 2);
/** Prints the message. */
void warnx(const char *format, ...) __LIBC_PRINTF(1, 2);
/** warn, then exit. */
__LIBC_NORETURN void err(int status, const char *format, ...) __LIBC_PRINTF(2, 3);
/** warnx, then exit. */
__LIBC_NORETURN void errx(int status, const char *format, ...) __LIBC_PRINTF(2, 3);
