/** The functions of <string.h> for wide characters. */
#include "../internal.h"
#include <stdlib.h>
#include <string.h>
#include <wchar.h>
#include <wctype.h>

PUBLIC wchar_t *wmemmove(wchar_t *to, const wchar_t *from, size_t count) {
    return memmove(to, from, count * sizeof *to);
}
PUBLIC_ALIAS(wmemcpy, wmemmove);

PUBLIC wchar_t *wmemset(wchar_t *to, wchar_t c, size_t count) {
    for (size_t i = 0; i < count; i++)
        to[i] = c;
    return to;
}

PUBLIC int wmemcmp(const wchar_t *a, const wchar_t *b, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (a[i] != b[i])
            return a[i] < b[i] ? -1 : 1;
    }
    return 0;
}

PUBLIC wchar_t *wmemchr(const wchar_t *text, wchar_t c, size_t count) {
    for (; count--; text++) {
        if (*text == c)
            return (wchar_t *)text;
    }
    return NULL;
}

PUBLIC size_t wcsnlen(const wchar_t *text, size_t limit) {
    const wchar_t *end = wmemchr(text, 0, limit);
    return end ? (size_t)(end - text) : limit;
}

PUBLIC size_t wcslen(const wchar_t *text) {
    return wcsnlen(text, SIZE_MAX);
}

PUBLIC wchar_t *wcscpy(wchar_t *restrict to, const wchar_t *restrict from) {
    return wmemcpy(to, from, wcslen(from) + 1);
}

PUBLIC wchar_t *wcsncpy(wchar_t *restrict to, const wchar_t *restrict from, size_t count) {
    return wmemcpy(wmemset(to, 0, count), from, wcsnlen(from, count));
}

PUBLIC wchar_t *wcsncat(wchar_t *restrict to, const wchar_t *restrict from, size_t limit) {
    size_t length = wcsnlen(from, limit);
    wmemcpy(to + wcslen(to), from, length)[length] = 0;
    return to;
}

PUBLIC wchar_t *wcscat(wchar_t *restrict to, const wchar_t *restrict from) {
    return wcsncat(to, from, SIZE_MAX);
}

PUBLIC wchar_t *wcsdup(const wchar_t *text) {
    wchar_t *copy = malloc((wcslen(text) + 1) * sizeof *copy);
    return copy ? wcscpy(copy, text) : NULL;
}

PUBLIC size_t wcsxfrm(wchar_t *restrict to, const wchar_t *restrict from, size_t count) {
    size_t length = wcslen(from);
    if (length < count)
        wcscpy(to, from);
    return length;
}

PUBLIC int wcsncmp(const wchar_t *a, const wchar_t *b, size_t limit) {
    size_t length = wcsnlen(a, limit);
    return wmemcmp(a, b, length < limit ? length + 1 : limit);
}

PUBLIC int wcscmp(const wchar_t *a, const wchar_t *b) {
    return wcsncmp(a, b, SIZE_MAX);
}
PUBLIC_ALIAS(wcscoll, wcscmp);

PUBLIC int wcsncasecmp(const wchar_t *a, const wchar_t *b, size_t limit) {
    for (; limit--; a++, b++) {
        int difference = towlower(*a) - towlower(*b);
        if (difference || !*a)
            return difference;
    }
    return 0;
}

PUBLIC int wcscasecmp(const wchar_t *a, const wchar_t *b) {
    return wcsncasecmp(a, b, SIZE_MAX);
}

PUBLIC wchar_t *wcschr(const wchar_t *text, wchar_t c) {
    while (*text && *text != c)
        text++;
    return *text == c ? (wchar_t *)text : NULL;
}

PUBLIC wchar_t *wcsrchr(const wchar_t *text, wchar_t c) {
    for (size_t count = wcslen(text) + 1; count--;) {
        if (text[count] == c)
            return (wchar_t *)text + count;
    }
    return NULL;
}

PUBLIC wchar_t *wcsstr(const wchar_t *text, const wchar_t *needle) {
    for (size_t length = wcslen(needle); wmemcmp(text, needle, length) != 0; text++) {
        if (!*text)
            return NULL;
    }
    return (wchar_t *)text;
}

static size_t span(const wchar_t *text, const wchar_t *set, bool inside) {
    size_t length = 0;
    while (text[length] && (wcschr(set, text[length]) != NULL) == inside)
        length++;
    return length;
}

PUBLIC size_t wcsspn(const wchar_t *text, const wchar_t *set) {
    return span(text, set, true);
}

PUBLIC size_t wcscspn(const wchar_t *text, const wchar_t *set) {
    return span(text, set, false);
}

PUBLIC wchar_t *wcspbrk(const wchar_t *text, const wchar_t *set) {
    text += span(text, set, false);
    return *text ? (wchar_t *)text : NULL;
}

PUBLIC wchar_t *wcstok(wchar_t *restrict text, const wchar_t *restrict separators,
                       wchar_t **restrict state) {
    wchar_t *token = text ? text : *state;
    if (!token)
        return NULL;
    token += span(token, separators, true);
    *state = wcspbrk(token, separators);
    if (*state)
        *(*state)++ = 0;
    return *token ? token : NULL;
}
