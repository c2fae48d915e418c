/** Decides which names beyond ISO C the standard headers declare. */
#pragma once

#if !defined(__STRICT_ANSI__) || defined(_POSIX_C_SOURCE) || defined(_XOPEN_SOURCE) ||             \
    defined(_DEFAULT_SOURCE) || defined(_BSD_SOURCE) || defined(_GNU_SOURCE)
#define __LIBC_POSIX 1
#endif

#ifdef _GNU_SOURCE
#define __LIBC_GNU 1
#endif

#define __LIBC_NORETURN __attribute__((__noreturn__))
#define __LIBC_PRINTF(string, first) __attribute__((__format__(__printf__, string, first)))
#define __LIBC_SCANF(string, first) __attribute__((__format__(__scanf__, string, first)))
