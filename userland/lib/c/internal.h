/** What every part of the C library shares. */
#pragma once

#define _GNU_SOURCE 1

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/**
 * Marks a function of the public interface. It is weak, so that a program may define its own
 * `strdup` or `getline` without a clash with the file that holds ours.
 */
#define PUBLIC __attribute__((weak))

/** Defines `name` as a second public name of `target`, a function in the same file. */
#define PUBLIC_ALIAS(name, target)                                                                 \
    extern __typeof__(name) name __attribute__((weak, alias(#target)))

/** Declares a hook that is NULL unless the program uses the part of the library that defines it. */
#define OPTIONAL __attribute__((weak))

/** The body of a variadic function that hands its `arguments` to its va_list twin. */
#define RETURN_WITH_ARGUMENTS(last, call)                                                          \
    va_list arguments;                                                                             \
    va_start(arguments, last);                                                                     \
    int result = call;                                                                             \
    va_end(arguments);                                                                             \
    return result

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

typedef unsigned __int128 uint128_t;

static inline size_t round_up(size_t value, size_t power_of_two) {
    return (value + power_of_two - 1) & ~(power_of_two - 1);
}

static inline bool is_digit(int c) {
    return (unsigned)c - '0' < 10;
}

static inline bool is_space(int c) {
    return c == ' ' || (unsigned)c - '\t' < 5;
}

/** The value of a digit in bases up to 36, or 36 if `c` is none. */
static inline unsigned digit_value(int c) {
    if (is_digit(c))
        return c - '0';
    unsigned letter = ((unsigned)c | 0x20) - 'a';
    return letter < 26 ? letter + 10 : 36;
}

/** Sets errno and returns -1. */
int __fail(int error);

/** Prints `message` on stderr, after the program's name, and aborts. */
_Noreturn void __fatal(const char *message);

/** The last component of argv[0]. */
const char *__program_name(void);

/** Ends the process as the default action of a signal does. */
_Noreturn void __die_of_signal(int number);
