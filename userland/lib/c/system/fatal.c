#include "../internal.h"
#include <stdlib.h>
#include <string.h>
#include <trona/syscall.h>

/* It stays clear of stdio, which the damage that it reports may have reached. */
_Noreturn void __fatal(const char *message) {
    char line[256] = "";
    const char *parts[] = {__program_name(), ": ", message, "\n"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        strlcat(line, parts[i], sizeof line);
    trona_debug_put_string(line);
    abort();
}
