/** strtol and its relatives. On both architectures long, long long and intmax_t are 64 bits. */
#include "../internal.h"
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>

typedef struct {
    uint64_t magnitude;
    bool negative, overflowed;
} integer_t;

static integer_t parse(const char *text, char **end, unsigned base) {
    integer_t number = {0};
    if (base == 1 || base > 36) {
        errno = EINVAL;
        return number;
    }
    const char *next = text;
    while (is_space(*next))
        next++;
    if (*next == '+' || *next == '-')
        number.negative = *next++ == '-';
    bool has_hex_prefix = next[0] == '0' && (next[1] | 0x20) == 'x' && digit_value(next[2]) < 16;
    if (base == 0)
        base = has_hex_prefix ? 16 : *next == '0' ? 8 : 10;
    if (base == 16 && has_hex_prefix)
        next += 2;

    const char *digits = next;
    for (unsigned digit; (digit = digit_value(*next)) < base; next++) {
        number.overflowed |= __builtin_mul_overflow(number.magnitude, base, &number.magnitude);
        number.overflowed |= __builtin_add_overflow(number.magnitude, digit, &number.magnitude);
    }
    if (end)
        *end = (char *)(next == digits ? text : next);
    return number;
}

PUBLIC unsigned long strtoul(const char *restrict text, char **restrict end, int base) {
    integer_t number = parse(text, end, base);
    if (number.overflowed) {
        errno = ERANGE;
        return ULONG_MAX;
    }
    return number.negative ? -number.magnitude : number.magnitude;
}
PUBLIC_ALIAS(strtoumax, strtoul);

PUBLIC long strtol(const char *restrict text, char **restrict end, int base) {
    integer_t number = parse(text, end, base);
    if (number.overflowed || number.magnitude > (uint64_t)LONG_MAX + number.negative) {
        errno = ERANGE;
        return number.negative ? LONG_MIN : LONG_MAX;
    }
    return number.negative ? -number.magnitude : number.magnitude;
}
PUBLIC_ALIAS(strtoimax, strtol);

PUBLIC unsigned long long strtoull(const char *restrict text, char **restrict end, int base) {
    return strtoul(text, end, base);
}

PUBLIC long long strtoll(const char *restrict text, char **restrict end, int base) {
    return strtol(text, end, base);
}

PUBLIC int atoi(const char *text) {
    return strtol(text, NULL, 10);
}

PUBLIC long atol(const char *text) {
    return strtol(text, NULL, 10);
}

PUBLIC long long atoll(const char *text) {
    return strtol(text, NULL, 10);
}
