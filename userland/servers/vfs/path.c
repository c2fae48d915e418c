#include "path.h"
#include "proc.h"
#include <string.h>

static void step(struct place *place, uint32_t pid) {
    struct node *directory = place->directory = place->node;
    place->entry = NULL;
    if (strcmp(place->name, "..") == 0) {
        place->node = directory->directory.parent;
    } else if (strcmp(place->name, ".") != 0) {
        place->entry = proc_aware_find(directory, place->name, pid);
        place->node = place->entry ? place->entry->node : NULL;
    }
}

int path_locate(const struct client *client, const char *path, struct place *place) {
    if (!*path)
        return TRONA_NOT_FOUND;
    place->directory = place->node = *path == '/' ? root : client->directory;
    place->entry = NULL;
    place->wants_directory = path[strlen(path) - 1] == '/';
    for (size_t length; *(path += strspn(path, "/")); path += length) {
        length = strcspn(path, "/");
        if (place->node && place->node->kind != NODE_DIRECTORY)
            return TRONA_NOT_DIRECTORY;
        if (!place->node || !place->node->directory.parent)
            return TRONA_NOT_FOUND;
        if (length > VFS_NAME_MAX)
            return TRONA_TOO_LARGE;
        memcpy(place->name, path, length);
        place->name[length] = '\0';
        step(place, client->pid);
    }
    bool is_other_kind = place->node && place->node->kind != NODE_DIRECTORY;
    return place->wants_directory && is_other_kind ? TRONA_NOT_DIRECTORY : TRONA_OK;
}

int path_from_request(const struct trona_request *request, size_t index,
                      char path[VFS_PATH_MAX + 1]) {
    size_t length;
    if (trona_msg_bytes(&request->msg, index, &length) && length > VFS_PATH_MAX)
        return TRONA_TOO_LARGE;
    return trona_msg_get_string(&request->msg, index, path, VFS_PATH_MAX + 1);
}

int path_locate_request(const struct client *client, const struct trona_request *request,
                        size_t index, struct place *place) {
    char path[VFS_PATH_MAX + 1];
    int error = path_from_request(request, index, path);
    return error ? error : path_locate(client, path, place);
}

int path_find_request(const struct client *client, const struct trona_request *request,
                      size_t index, struct place *place) {
    int error = path_locate_request(client, request, index, place);
    return error ? error : place->node ? TRONA_OK : TRONA_NOT_FOUND;
}

static const char *name_in_parent(const struct node *directory) {
    const struct entry *entry = directory->directory.parent->directory.entries;
    while (entry->node != directory)
        entry = entry->next;
    return entry->name;
}

/** Puts "/name" before `*start`, unless that would run past `limit`. */
static bool prepend(char **start, const char *limit, const char *name) {
    size_t length = strlen(name);
    if (length >= (size_t)(*start - limit))
        return false;
    *start = memcpy(*start - length, name, length);
    *--*start = '/';
    return true;
}

int path_put_absolute(const struct place *place, struct trona_msg *message) {
    char path[VFS_PATH_MAX], *end = path + sizeof path, *start = end;
    bool is_directory = place->node->kind == NODE_DIRECTORY;
    if (!is_directory || place->node == root)
        prepend(&start, path, is_directory ? "" : place->name);
    const struct node *directory = is_directory ? place->node : place->directory;
    for (; directory != root; directory = directory->directory.parent) {
        if (!directory->directory.parent)
            return TRONA_NOT_FOUND;
        if (!prepend(&start, path, name_in_parent(directory)))
            return TRONA_TOO_LARGE;
    }
    return trona_msg_put_bytes(message, start, end - start);
}
