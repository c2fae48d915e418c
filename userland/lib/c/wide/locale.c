#include "encoding.h"
#include <limits.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

bool __locale_is_utf8;

static bool names_utf8(const char *name) {
    const char *dot = strchr(name, '.');
    return !*name || (dot && (strcasecmp(dot, ".UTF-8") == 0 || strcasecmp(dot, ".utf8") == 0));
}

PUBLIC char *setlocale(int category, const char *name) {
    static bool is_utf8[LC_ALL];
    if (category < 0 || category > LC_ALL)
        return NULL;
    if (name) {
        if (!names_utf8(name) && strcmp(name, "C") != 0 && strcmp(name, "POSIX") != 0)
            return NULL;
        for (int each = 0; each < LC_ALL; each++) {
            if (category == each || category == LC_ALL)
                is_utf8[each] = names_utf8(name);
        }
        __locale_is_utf8 = is_utf8[LC_CTYPE];
    }
    return is_utf8[category == LC_ALL ? LC_CTYPE : category] ? "C.UTF-8" : "C";
}

PUBLIC struct lconv *localeconv(void) {
    enum { UNSET = CHAR_MAX };
    static struct lconv conventions = {
        ".",   "",    "",    "",    "",    "",    "",    "",    "",    "",    UNSET, UNSET,
        UNSET, UNSET, UNSET, UNSET, UNSET, UNSET, UNSET, UNSET, UNSET, UNSET, UNSET, UNSET,
    };
    return &conventions;
}

size_t __multibyte_max(void) {
    return __locale_is_utf8 ? UTF8_MAX : 1;
}
