/** Numbers and dates in wide strings. */
#include "narrow.h"
#include <inttypes.h>
#include <stdlib.h>
#include <time.h>
#include <wchar.h>
#include <wctype.h>

char *__to_utf8(const wchar_t *wide) {
    char *text = malloc(wcslen(wide) * UTF8_MAX + 1), *next = text;
    if (!text)
        return NULL;
    for (; *wide; wide++)
        next += utf8_encode(next, is_unicode_scalar(*wide) ? *wide : '?');
    *next = '\0';
    return text;
}

int __from_utf8(wchar_t *wide, size_t size, const char *text, size_t length) {
    if (size == 0)
        return -1;
    size_t count = 0, done = 0;
    for (; done < length && count + 1 < size; count++) {
        size_t used = __utf8_decode(wide + count, text + done, length - done, &(mbstate_t){0});
        if (used >= DECODE_INCOMPLETE)
            break;
        done += MAX(used, 1);
    }
    wide[count] = 0;
    return done == length ? (int)count : -1;
}

/** How many characters at the start of `wide` could belong to a number. */
static size_t number_length(const wchar_t *wide) {
    size_t length = 0;
    while (iswspace(wide[length]))
        length++;
    while (digit_value(wide[length]) < 36 || (wide[length] && wcschr(L"+-._()", wide[length])))
        length++;
    return length;
}

static const char *narrow_number(char *text, const wchar_t *wide, size_t length) {
    for (size_t i = 0; i < length; i++)
        text[i] = iswspace(wide[i]) ? ' ' : wide[i];
    text[length] = '\0';
    return text;
}

/** The body of a function that parses `wide` with a narrow `parser` and sets `*end`. */
#define PARSE_NARROWED(parser, ...)                                                                \
    size_t length = number_length(wide);                                                           \
    char text[length + 1], *stop = text;                                                           \
    __auto_type value = parser(narrow_number(text, wide, length), &stop, ##__VA_ARGS__);           \
    if (end)                                                                                       \
        *end = (wchar_t *)wide + (stop - text);                                                    \
    return value

PUBLIC long wcstol(const wchar_t *restrict wide, wchar_t **restrict end, int base) {
    PARSE_NARROWED(strtol, base);
}
PUBLIC_ALIAS(wcstoimax, wcstol);

PUBLIC unsigned long wcstoul(const wchar_t *restrict wide, wchar_t **restrict end, int base) {
    PARSE_NARROWED(strtoul, base);
}
PUBLIC_ALIAS(wcstoumax, wcstoul);

PUBLIC long long wcstoll(const wchar_t *restrict wide, wchar_t **restrict end, int base) {
    return wcstol(wide, end, base);
}

PUBLIC unsigned long long wcstoull(const wchar_t *restrict wide, wchar_t **restrict end, int base) {
    return wcstoul(wide, end, base);
}

PUBLIC float wcstof(const wchar_t *restrict wide, wchar_t **restrict end) {
    PARSE_NARROWED(strtof);
}

PUBLIC double wcstod(const wchar_t *restrict wide, wchar_t **restrict end) {
    PARSE_NARROWED(strtod);
}

PUBLIC long double wcstold(const wchar_t *restrict wide, wchar_t **restrict end) {
    PARSE_NARROWED(strtold);
}

PUBLIC size_t wcsftime(wchar_t *restrict buffer, size_t size, const wchar_t *restrict format,
                       const struct tm *restrict date) {
    char *pattern = __to_utf8(format), *text = calloc(size, UTF8_MAX);
    int count = 0;
    if (pattern && text)
        count = __from_utf8(buffer, size, text, strftime(text, size * UTF8_MAX, pattern, date));
    free(pattern);
    free(text);
    return MAX(count, 0);
}
