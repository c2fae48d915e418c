#include "../internal.h"
#include <libgen.h>
#include <string.h>

static void drop_trailing_slashes(char *path) {
    for (size_t length = strlen(path); length > 1 && path[length - 1] == '/';)
        path[--length] = '\0';
}

PUBLIC char *basename(char *path) {
    if (!path || !*path)
        return ".";
    drop_trailing_slashes(path);
    char *slash = strrchr(path, '/');
    return slash && slash[1] ? slash + 1 : path;
}

PUBLIC char *dirname(char *path) {
    if (!path)
        return ".";
    drop_trailing_slashes(path);
    char *slash = strrchr(path, '/');
    if (!slash)
        return ".";
    slash[1] = '\0';
    drop_trailing_slashes(path);
    return path;
}
