/** From paths to nodes. */
#pragma once

#include "client.h"

/** Where a path leads. */
struct place {
    /** The directory that holds, or would hold, the last component. */
    struct node *directory;
    char name[VFS_NAME_MAX + 1];
    /** NULL if there is no such name yet. */
    struct node *node;
    /** NULL also for the root, "." and "..", which have no entry to remove. */
    struct entry *entry;
    /** The path ended in a slash, so only a directory may be there. */
    bool wants_directory;
};

/** Follows a path whose last component need not exist. */
int path_locate(const struct client *client, const char *path, struct place *place);

/** Copies out the path that starts at word `index` of a request. */
int path_from_request(const struct trona_request *request, size_t index,
                      char path[VFS_PATH_MAX + 1]);

/** path_locate for the path in a request. */
int path_locate_request(const struct client *client, const struct trona_request *request,
                        size_t index, struct place *place);

/** path_locate_request for a path that must exist. */
int path_find_request(const struct client *client, const struct trona_request *request,
                      size_t index, struct place *place);

/** Appends the absolute path of an existing place to a message. */
int path_put_absolute(const struct place *place, struct trona_msg *message);
