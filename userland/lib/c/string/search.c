#include "../internal.h"
#include <string.h>

PUBLIC char *strchrnul(const char *text, int c) {
    while (*text && *text != (char)c)
        text++;
    return (char *)text;
}

PUBLIC char *strchr(const char *text, int c) {
    char *found = strchrnul(text, c);
    return *found == (char)c ? found : NULL;
}
PUBLIC_ALIAS(index, strchr);

PUBLIC char *strrchr(const char *text, int c) {
    return memrchr(text, c, strlen(text) + 1);
}
PUBLIC_ALIAS(rindex, strrchr);

PUBLIC char *strstr(const char *text, const char *needle) {
    size_t length = strlen(needle);
    if (length == 0)
        return (char *)text;
    while ((text = strchr(text, *needle)) && strncmp(text, needle, length) != 0)
        text++;
    return (char *)text;
}

PUBLIC char *strcasestr(const char *text, const char *needle) {
    size_t length = strlen(needle);
    while (strncasecmp(text, needle, length) != 0) {
        if (!*text++)
            return NULL;
    }
    return (char *)text;
}

/** The length of the prefix whose bytes are all inside, or all outside, `set`. */
static size_t span(const char *text, const char *set, bool inside) {
    uint64_t members[4] = {0};
    for (const unsigned char *next = (const unsigned char *)set; *next; next++)
        members[*next / 64] |= 1ul << (*next % 64);
    const unsigned char *end = (const unsigned char *)text;
    while (*end && (members[*end / 64] >> (*end % 64) & 1) == inside)
        end++;
    return (const char *)end - text;
}

PUBLIC size_t strspn(const char *text, const char *set) {
    return span(text, set, true);
}

PUBLIC size_t strcspn(const char *text, const char *set) {
    return span(text, set, false);
}

PUBLIC char *strpbrk(const char *text, const char *set) {
    text += strcspn(text, set);
    return *text ? (char *)text : NULL;
}

PUBLIC char *strtok_r(char *restrict text, const char *restrict separators, char **restrict state) {
    char *token = text ? text : *state;
    if (!token)
        return NULL;
    token += strspn(token, separators);
    char *end = token + strcspn(token, separators);
    *state = *end ? end + 1 : end;
    if (token == end)
        return NULL;
    *end = '\0';
    return token;
}

PUBLIC char *strtok(char *restrict text, const char *restrict separators) {
    static char *state;
    return strtok_r(text, separators, &state);
}

PUBLIC char *strsep(char **restrict text, const char *restrict separators) {
    char *field = *text;
    if (!field)
        return NULL;
    *text = strpbrk(field, separators);
    if (*text)
        *(*text)++ = '\0';
    return field;
}
