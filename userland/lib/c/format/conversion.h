/** What printf and scanf formats have in common. */
#pragma once

#include "../internal.h"
#include <stdarg.h>

/** A length modifier. On both architectures j, z and t mean the same as l. */
typedef enum { SIZE_CHAR, SIZE_SHORT, SIZE_INT, SIZE_LONG, SIZE_LONG_DOUBLE } operand_size_t;

static inline operand_size_t parse_size(const char **format) {
    char letter = *(*format)++;
    bool doubled = (letter == 'h' || letter == 'l') && **format == letter;
    *format += doubled;
    switch (letter) {
    case 'h':
        return doubled ? SIZE_CHAR : SIZE_SHORT;
    case 'l':
        return doubled ? SIZE_LONG_DOUBLE : SIZE_LONG;
    case 'j':
    case 'z':
    case 't':
        return SIZE_LONG;
    case 'L':
    case 'q':
        return SIZE_LONG_DOUBLE;
    default:
        (*format)--;
        return SIZE_INT;
    }
}

/** Parses a run of digits, which may be empty. Stops growing at INT32_MAX. */
static inline int parse_count(const char **format) {
    int64_t count = 0;
    for (; is_digit(**format); (*format)++)
        count = MIN(count * 10 + (**format - '0'), INT32_MAX);
    return count;
}

/** Parses "n$" if it is there. Returns n, or 0. */
static inline int parse_position(const char **format) {
    const char *next = *format;
    int position = parse_count(&next);
    if (position == 0 || *next != '$')
        return 0;
    *format = next + 1;
    return position;
}

static inline void store_integer(void *target, operand_size_t size, uint64_t value) {
    switch (size) {
    case SIZE_CHAR:
        *(uint8_t *)target = value;
        break;
    case SIZE_SHORT:
        *(uint16_t *)target = value;
        break;
    case SIZE_INT:
        *(uint32_t *)target = value;
        break;
    default:
        *(uint64_t *)target = value;
    }
}
