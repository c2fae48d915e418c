#include "../system/descriptor.h"
#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <trona/vfs.h>
#include <unistd.h>

struct __directory {
    int fd;
    struct dirent entry;
};

PUBLIC DIR *opendir(const char *path) {
    DIR *directory = malloc(sizeof *directory);
    if (directory && __path_result(trona_vfs_opendir(path, &directory->fd)) == 0)
        return directory;
    free(directory);
    return NULL;
}

PUBLIC int closedir(DIR *directory) {
    int result = __fd_close(directory->fd);
    free(directory);
    return result;
}

PUBLIC struct dirent *readdir(DIR *directory) {
    struct trona_dirent reply;
    if (__fd_result(trona_vfs_readdir(directory->fd, &reply)) || !reply.name[0])
        return NULL;
    directory->entry.d_ino = reply.ino;
    directory->entry.d_type = reply.type;
    strcpy(directory->entry.d_name, reply.name);
    return &directory->entry;
}

PUBLIC void rewinddir(DIR *directory) {
    __fd_seek(directory->fd, 0, SEEK_SET);
}

PUBLIC int dirfd(DIR *directory) {
    return directory->fd;
}

PUBLIC int alphasort(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

static bool append_copy(struct dirent ***list, int count, const struct dirent *entry) {
    struct dirent **grown = realloc(*list, (count + 1) * sizeof *grown);
    if (!grown)
        return false;
    *list = grown;
    grown[count] = malloc(sizeof *entry);
    return grown[count] && memcpy(grown[count], entry, sizeof *entry);
}

PUBLIC int scandir(const char *path, struct dirent ***entries, int (*keep)(const struct dirent *),
                   int (*compare)(const struct dirent **, const struct dirent **)) {
    DIR *directory = opendir(path);
    if (!directory)
        return -1;
    struct dirent **list = NULL, *entry;
    int count = 0;
    while ((entry = readdir(directory))) {
        if (keep && !keep(entry))
            continue;
        if (!append_copy(&list, count, entry))
            break;
        count++;
    }
    bool is_complete = !entry;
    closedir(directory);
    if (!is_complete) {
        while (count > 0)
            free(list[--count]);
        free(list);
        return -1;
    }
    if (compare)
        qsort(list, count, sizeof *list, (int (*)(const void *, const void *))compare);
    *entries = list;
    return count;
}
