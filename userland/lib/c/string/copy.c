#include "../internal.h"
#include <stdlib.h>
#include <string.h>

PUBLIC size_t strlen(const char *text) {
    const char *end = text;
    while (*end)
        end++;
    return end - text;
}

PUBLIC size_t strnlen(const char *text, size_t limit) {
    size_t length = 0;
    while (length < limit && text[length])
        length++;
    return length;
}

static inline char *copy_string(char *restrict to, const char *restrict from) {
    while ((*to = *from++))
        to++;
    return to;
}

PUBLIC char *stpcpy(char *restrict to, const char *restrict from) {
    return copy_string(to, from);
}

PUBLIC char *strcpy(char *restrict to, const char *restrict from) {
    copy_string(to, from);
    return to;
}

PUBLIC char *stpncpy(char *restrict to, const char *restrict from, size_t size) {
    size_t length = strnlen(from, size);
    memcpy(to, from, length);
    return memset(to + length, 0, size - length);
}

PUBLIC char *strncpy(char *restrict to, const char *restrict from, size_t size) {
    stpncpy(to, from, size);
    return to;
}

PUBLIC char *strcat(char *restrict to, const char *restrict from) {
    copy_string(to + strlen(to), from);
    return to;
}

static char *copy_terminated(char *to, const char *from, size_t length) {
    memcpy(to, from, length);
    to[length] = '\0';
    return to;
}

PUBLIC char *strncat(char *restrict to, const char *restrict from, size_t limit) {
    copy_terminated(to + strlen(to), from, strnlen(from, limit));
    return to;
}

PUBLIC size_t strlcpy(char *restrict to, const char *restrict from, size_t size) {
    size_t length = strlen(from);
    if (size > 0)
        copy_terminated(to, from, MIN(length, size - 1));
    return length;
}
PUBLIC_ALIAS(strxfrm, strlcpy);

PUBLIC size_t strlcat(char *restrict to, const char *restrict from, size_t size) {
    size_t used = strnlen(to, size);
    return used + strlcpy(to + used, from, size - used);
}

static char *duplicate(const char *text, size_t length) {
    char *copy = malloc(length + 1);
    return copy ? copy_terminated(copy, text, length) : NULL;
}

PUBLIC char *strdup(const char *text) {
    return duplicate(text, strlen(text));
}

PUBLIC char *strndup(const char *text, size_t limit) {
    return duplicate(text, strnlen(text, limit));
}
