#include "../system/descriptor.h"
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <trona/syscall.h>

#define PLACEHOLDER "XXXXXX"
#define NAME_PATTERN P_tmpdir "/file" PLACEHOLDER

/** Tries random endings for `pattern` until `claim` fails for another reason than EEXIST. */
static int claim_unused_name(char *pattern, int (*claim)(const char *path)) {
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
    size_t length = strlen(pattern), count = strlen(PLACEHOLDER);
    if (length < count || strcmp(pattern + length - count, PLACEHOLDER) != 0)
        return __fail(EINVAL);
    int result;
    do {
        uint64_t bits = trona_random();
        for (size_t i = length - count; i < length; i++, bits /= strlen(letters))
            pattern[i] = letters[bits % strlen(letters)];
        result = claim(pattern);
    } while (result < 0 && errno == EEXIST);
    return result;
}

static int create_file(const char *path) {
    return __fd_open(path, O_RDWR | O_CREAT | O_EXCL, S_IRUSR | S_IWUSR);
}

static int create_directory(const char *path) {
    return mkdir(path, S_IRWXU);
}

static int check_unused(const char *path) {
    struct stat facts;
    return stat(path, &facts) == 0 ? __fail(EEXIST) : 0;
}

PUBLIC int mkstemp(char *pattern) {
    return claim_unused_name(pattern, create_file);
}

PUBLIC char *mkdtemp(char *pattern) {
    return claim_unused_name(pattern, create_directory) == 0 ? pattern : NULL;
}

PUBLIC char *tmpnam(char *name) {
    static char shared[L_tmpnam];
    name = strcpy(name ? name : shared, NAME_PATTERN);
    claim_unused_name(name, check_unused);
    return name;
}

PUBLIC FILE *tmpfile(void) {
    char name[] = NAME_PATTERN;
    int fd = mkstemp(name);
    if (fd < 0)
        return NULL;
    remove(name);
    FILE *stream = fdopen(fd, "w+");
    if (!stream)
        __fd_close(fd);
    return stream;
}
