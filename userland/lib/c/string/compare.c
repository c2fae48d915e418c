#include "../internal.h"
#include <ctype.h>
#include <string.h>

PUBLIC int strcmp(const char *a, const char *b) {
    while (*a && *a == *b) {
        a++;
        b++;
    }
    return (unsigned char)*a - (unsigned char)*b;
}
PUBLIC_ALIAS(strcoll, strcmp);

PUBLIC int strncmp(const char *a, const char *b, size_t limit) {
    for (; limit--; a++, b++) {
        if (!*a || *a != *b)
            return (unsigned char)*a - (unsigned char)*b;
    }
    return 0;
}

PUBLIC int strncasecmp(const char *a, const char *b, size_t limit) {
    for (; limit--; a++, b++) {
        int difference = tolower((unsigned char)*a) - tolower((unsigned char)*b);
        if (difference || !*a)
            return difference;
    }
    return 0;
}

PUBLIC int strcasecmp(const char *a, const char *b) {
    return strncasecmp(a, b, SIZE_MAX);
}
