#include "handlers.h"
#include "path.h"
#include "proc.h"
#include <fcntl.h>

static int create(const struct client *client, struct place *place, enum node_kind kind,
                  unsigned mode) {
    if (place->node)
        return TRONA_ALREADY_EXISTS;
    if (place->directory->readonly)
        return TRONA_READONLY;
    if (place->wants_directory && kind != NODE_DIRECTORY)
        return TRONA_IS_DIRECTORY;
    place->node = directory_create(place->directory, place->name, kind, mode & ~client->umask);
    return place->node ? TRONA_OK : TRONA_OUT_OF_MEMORY;
}

static int check_open(const struct node *node, unsigned flags) {
    bool writes = (flags & O_ACCMODE) != O_RDONLY || (flags & O_TRUNC);
    if (node->kind == NODE_DIRECTORY)
        return writes || (flags & O_CREAT) ? TRONA_IS_DIRECTORY : TRONA_OK;
    if (flags & O_DIRECTORY)
        return TRONA_NOT_DIRECTORY;
    bool has_contents = node->kind == NODE_FILE || node->kind == NODE_GENERATED;
    return writes && has_contents && node->readonly ? TRONA_READONLY : TRONA_OK;
}

/** A nameless file with what a generated one says now, so that all reads of it agree. */
static struct node *snapshot(const struct node *generated) {
    struct node *text = node_create(NODE_FILE, generated->permissions);
    if (text) {
        text->ino = generated->ino;
        generated->generated.generate(text, generated->generated.pid);
    }
    return text;
}

static int open_node(struct client *client, struct node *node, unsigned flags,
                     struct trona_request *request) {
    int error = check_open(node, flags);
    if (error)
        return error;
    proc_refresh(node);
    if (node->kind == NODE_GENERATED && !(node = snapshot(node)))
        return TRONA_OUT_OF_MEMORY;
    struct open_file *file = file_open(node_hold(node), flags);
    error = file ? client_add(client, 0, file, flags & O_CLOEXEC, request) : TRONA_OUT_OF_MEMORY;
    if (!error && (flags & O_TRUNC) && node->kind == NODE_FILE) {
        node_resize(node, 0);
        node_touch(node);
    }
    file_release(file);
    node_release(node);
    return error;
}

int handle_open(struct client *client, struct trona_request *request) {
    unsigned mode = request->msg.regs[0], flags = request->msg.regs[1];
    if ((flags & O_ACCMODE) == O_ACCMODE || ((flags & O_CREAT) && (flags & O_DIRECTORY)))
        return TRONA_INVALID_ARGUMENT;
    struct place place;
    int error = path_locate_request(client, request, 2, &place);
    if (!error && (flags & O_CREAT) && (!place.node || (flags & O_EXCL)))
        error = create(client, &place, NODE_FILE, mode);
    if (error)
        return error;
    return place.node ? open_node(client, place.node, flags, request) : TRONA_NOT_FOUND;
}

int handle_opendir(struct client *client, struct trona_request *request) {
    struct place place;
    int error = path_find_request(client, request, 0, &place);
    return error ? error : open_node(client, place.node, O_DIRECTORY | O_CLOEXEC, request);
}

int handle_stat(struct client *client, struct trona_request *request) {
    struct place place;
    int error = path_find_request(client, request, 0, &place);
    return error ? error : reply_with_facts(place.node, request);
}

int handle_mkdir(struct client *client, struct trona_request *request) {
    struct place place;
    int error = path_locate_request(client, request, 1, &place);
    return error ? error : create(client, &place, NODE_DIRECTORY, request->msg.regs[0]);
}

/** May the place's name go, given whether the caller means a directory? */
static int check_removal(const struct place *place, bool directory) {
    if ((place->node->kind == NODE_DIRECTORY) != directory)
        return directory ? TRONA_NOT_DIRECTORY : TRONA_IS_DIRECTORY;
    if (!place->entry)
        return TRONA_INVALID_ARGUMENT;
    if (place->node->readonly)
        return TRONA_READONLY;
    return directory && place->node->directory.entries ? TRONA_BUSY : TRONA_OK;
}

int handle_remove(struct client *client, struct trona_request *request) {
    struct place place;
    int error = path_find_request(client, request, 0, &place);
    if (error || (error = check_removal(&place, request->msg.label == VFS_RMDIR)))
        return error;
    directory_remove(place.directory, place.entry);
    node_touch(place.directory);
    return TRONA_OK;
}

int handle_set_source(struct client *client, struct trona_request *request) {
    int error = path_from_request(request, 0, client->source);
    if (error)
        client->source[0] = '\0';
    return error;
}

/** Finds both ends of a rename or link. Neither is in /proc, whose entries come and go. */
static int locate_pair(const struct client *client, const struct trona_request *request,
                       struct place *from, struct place *to) {
    int error = path_locate(client, client->source, from);
    if (error || !from->node)
        return error ? error : TRONA_NOT_FOUND;
    if (from->node->readonly)
        return TRONA_READONLY;
    if ((error = path_locate_request(client, request, 0, to)))
        return error;
    if (to->wants_directory && from->node->kind != NODE_DIRECTORY)
        return TRONA_NOT_DIRECTORY;
    return to->directory->readonly ? TRONA_READONLY : TRONA_OK;
}

static bool is_inside(const struct node *directory, const struct node *ancestor) {
    while (directory != ancestor && directory != root)
        directory = directory->directory.parent;
    return directory == ancestor;
}

int handle_rename(struct client *client, struct trona_request *request) {
    struct place from, to;
    int error = locate_pair(client, request, &from, &to);
    if (error || from.node == to.node)
        return error;
    if (!from.entry || is_inside(to.directory, from.node))
        return TRONA_INVALID_ARGUMENT;
    if (to.node && (error = check_removal(&to, from.node->kind == NODE_DIRECTORY)))
        return error;
    // Adding is the only step that can fail, so it comes first.
    if ((error = directory_add(to.directory, to.name, from.node)))
        return error;
    if (to.entry)
        directory_remove(to.directory, to.entry);
    directory_remove(from.directory, from.entry);
    return TRONA_OK;
}

int handle_link(struct client *client, struct trona_request *request) {
    struct place from, to;
    int error = locate_pair(client, request, &from, &to);
    if (error || to.node)
        return error ? error : TRONA_ALREADY_EXISTS;
    if (from.node->kind == NODE_DIRECTORY)
        return TRONA_INVALID_OPERATION;
    return directory_add(to.directory, to.name, from.node);
}

int handle_chmod(struct client *client, struct trona_request *request) {
    struct place place;
    int error = path_find_request(client, request, 1, &place);
    if (error || place.node->readonly)
        return error ? error : TRONA_READONLY;
    place.node->permissions = request->msg.regs[0] & 07777;
    return TRONA_OK;
}

int handle_chdir(struct client *client, struct trona_request *request) {
    struct place place;
    int error = path_find_request(client, request, 0, &place);
    if (error || place.node->kind != NODE_DIRECTORY)
        return error ? error : TRONA_NOT_DIRECTORY;
    node_hold(place.node);
    node_release(client->directory);
    client->directory = place.node;
    return TRONA_OK;
}

int handle_realpath(struct client *client, struct trona_request *request) {
    struct place place;
    int error = path_find_request(client, request, 0, &place);
    return error ? error : path_put_absolute(&place, &request->reply);
}

int handle_umask(struct client *client, struct trona_request *request) {
    unsigned old = client->umask;
    client->umask = request->msg.regs[0] & 0777;
    return trona_reply_word(request, old);
}
