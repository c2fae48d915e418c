/* Shared by the programs whose output is compared with that of their glibc build. */
#pragma once

#define _GNU_SOURCE
#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Prints an expression with its value, and with errno if the value is -1. */
#define SHOW(...) show(#__VA_ARGS__, (errno = 0, (long)(__VA_ARGS__)))
/* Prints an expression with its value and errno. */
#define SHOW_ERRNO(...) show_errno(#__VA_ARGS__, (errno = 0, (long)(__VA_ARGS__)))
#define SHOW_TEXT(...) show_text(#__VA_ARGS__, __VA_ARGS__)

static inline void show_errno(const char *source, long value) {
    printf("%s = %ld (%s)\n", source, value, strerror(errno));
}

static inline void show(const char *source, long value) {
    if (value == -1)
        show_errno(source, value);
    else
        printf("%s = %ld\n", source, value);
}

static inline void show_text(const char *source, const char *text) {
    printf("%s = \"%s\"\n", source, text ? text : "NULL");
}

static inline int sign_of(int value) {
    return (value > 0) - (value < 0);
}

static inline uint64_t next_random(void) {
    static uint64_t state = 88172645463325252;
    state ^= state << 13;
    state ^= state >> 7;
    return state ^= state << 17;
}

static inline double random_bits_as_double(void) {
    uint64_t bits = next_random();
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}
