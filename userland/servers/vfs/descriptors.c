#include "handlers.h"
#include <dirent.h>
#include <fcntl.h>
#include <string.h>

/** An entry type is the top four bits of a mode. */
enum { TYPE_SHIFT = 12 };

static unsigned type_of(const struct node *node) {
    switch (node->kind) {
    case NODE_FILE:
    case NODE_GENERATED:
        return DT_REG;
    case NODE_DIRECTORY:
        return DT_DIR;
    case NODE_PIPE:
        return DT_FIFO;
    default:
        return DT_CHR;
    }
}

/** A directory is also named by its own "." and by the ".." of each directory in it. */
static unsigned link_count(const struct node *node) {
    if (node->kind != NODE_DIRECTORY || node->links == 0)
        return node->links;
    unsigned count = 2;
    for (const struct entry *entry = node->directory.entries; entry; entry = entry->next)
        count += entry->node->kind == NODE_DIRECTORY;
    return count;
}

int reply_with_facts(const struct node *node, struct trona_request *request) {
    unsigned type = type_of(node), owner = 0, group = 0;
    request->reply = TRONA_MSG(TRONA_OK, node->ino, type << TYPE_SHIFT | node->permissions,
                               link_count(node), node->size, owner, group, node->mtime, type);
    return TRONA_OK;
}

int handle_fstat(struct client *client, struct trona_request *request) {
    struct open_file *file = client_file(client, request->msg.regs[0]);
    return file ? reply_with_facts(file->node, request) : TRONA_INVALID_CAPABILITY;
}

int handle_close(struct client *client, struct trona_request *request) {
    if (!client_file(client, request->msg.regs[0]))
        return TRONA_INVALID_CAPABILITY;
    client_close(client, request->msg.regs[0]);
    return TRONA_OK;
}

int handle_dup2(struct client *client, struct trona_request *request) {
    uint64_t fd = request->msg.regs[0], target = request->msg.regs[1];
    struct open_file *file = client_file(client, fd);
    if (!file || target >= VFS_OPEN_MAX)
        return TRONA_INVALID_CAPABILITY;
    return fd == target ? TRONA_OK : client_assign(client, target, file, false);
}

int handle_fcntl(struct client *client, struct trona_request *request) {
    uint64_t fd = request->msg.regs[0], command = request->msg.regs[1];
    uint64_t argument = request->msg.regs[2];
    struct open_file *file = client_file(client, fd);
    if (!file)
        return TRONA_INVALID_CAPABILITY;
    switch (command) {
    case F_DUPFD:
    case F_DUPFD_CLOEXEC:
        if (argument >= VFS_OPEN_MAX)
            return TRONA_INVALID_ARGUMENT;
        return client_add(client, argument, file, command == F_DUPFD_CLOEXEC, request);
    case F_GETFD:
        return trona_reply_word(request, client->descriptors[fd].close_on_exec);
    case F_SETFD:
        client->descriptors[fd].close_on_exec = argument & FD_CLOEXEC;
        return trona_reply_word(request, 0);
    case F_GETFL:
        return trona_reply_word(request, file->flags);
    case F_SETFL:
        file->flags = (file->flags & O_ACCMODE) | (argument & (O_APPEND | O_NONBLOCK));
        return trona_reply_word(request, 0);
    default:
        return TRONA_INVALID_ARGUMENT;
    }
}

static int reply_with_entry(struct trona_request *request, const char *name,
                            const struct node *node) {
    size_t length = strlen(name);
    struct trona_msg *reply = &request->reply;
    *reply = TRONA_MSG(TRONA_OK, length, 0, node ? node->ino : 0, node ? type_of(node) : 0);
    memcpy(&reply->regs[reply->length], name, length);
    reply->length += (length + sizeof *reply->regs - 1) / sizeof *reply->regs;
    return TRONA_OK;
}

int handle_readdir(struct client *client, struct trona_request *request) {
    struct open_file *file = client_file(client, request->msg.regs[0]);
    if (!file)
        return TRONA_INVALID_CAPABILITY;
    const struct node *node = file->node;
    if (node->kind != NODE_DIRECTORY)
        return TRONA_NOT_DIRECTORY;
    if (file->offset < FIRST_ENTRY_POSITION && node->directory.parent)
        return file->offset++ == POSITION_DOT
                   ? reply_with_entry(request, ".", node)
                   : reply_with_entry(request, "..", node->directory.parent);

    const struct entry *entry = node->directory.entries;
    while (entry && entry->position < file->offset)
        entry = entry->next;
    if (!entry)
        return reply_with_entry(request, "", NULL);
    file->offset = entry->position + 1;
    return reply_with_entry(request, entry->name, entry->node);
}
