#include "../internal.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool is_valid_name(const char *name) {
    return name && *name && !strchr(name, '=');
}

/** The entry for a name of `length` bytes, or the NULL that ends the environment. */
static char **find(const char *name, size_t length) {
    static char *no_entries[] = {NULL};
    char **entry = environ ? environ : no_entries;
    while (*entry && (strncmp(*entry, name, length) != 0 || (*entry)[length] != '='))
        entry++;
    return entry;
}

PUBLIC char *getenv(const char *name) {
    size_t length = strlen(name);
    char *entry = *find(name, length);
    return entry ? entry + length + 1 : NULL;
}

PUBLIC int unsetenv(const char *name) {
    if (!is_valid_name(name))
        return __fail(EINVAL);
    for (char **entry; *(entry = find(name, strlen(name)));) {
        for (; *entry; entry++)
            entry[0] = entry[1];
    }
    return 0;
}

/* A replaced string is never freed: the program may still hold what getenv returned. */
PUBLIC int putenv(char *assignment) {
    static char **own_array;
    char *equals = strchr(assignment, '=');
    if (!equals)
        return unsetenv(assignment);
    char **entry = find(assignment, equals - assignment);
    if (*entry) {
        *entry = assignment;
        return 0;
    }
    size_t count = environ ? entry - environ : 0;
    char **grown = malloc((count + 2) * sizeof *grown);
    if (!grown)
        return -1;
    memcpy(grown, environ, count * sizeof *grown);
    grown[count] = assignment;
    grown[count + 1] = NULL;
    free(own_array);
    environ = own_array = grown;
    return 0;
}

PUBLIC int setenv(const char *name, const char *value, int overwrite) {
    if (!is_valid_name(name))
        return __fail(EINVAL);
    const char *current = getenv(name);
    if (current && (!overwrite || strcmp(current, value) == 0))
        return 0;
    char *assignment = malloc(strlen(name) + strlen(value) + sizeof "=");
    if (!assignment)
        return -1;
    strcat(strcat(strcpy(assignment, name), "="), value);
    if (putenv(assignment) == 0)
        return 0;
    free(assignment);
    return -1;
}

PUBLIC int clearenv(void) {
    environ = NULL;
    return 0;
}
