#include "node.h"
#include <string.h>
#include <trona/syscall.h>

struct node *root;

struct node *node_create(enum node_kind kind, unsigned permissions) {
    static uint64_t last_ino = VFS_CONSOLE_INO;
    struct node *node = quota_allocate(sizeof *node);
    if (!node)
        return NULL;
    node->kind = kind;
    node->ino = kind == NODE_CONSOLE ? VFS_CONSOLE_INO : ++last_ino;
    node->permissions = permissions & 07777;
    if (kind == NODE_DIRECTORY)
        node->directory.next_position = FIRST_ENTRY_POSITION;
    node_touch(node);
    return node;
}

static void destroy_if_unused(struct node *node) {
    if (node->links > 0 || node->holds > 0)
        return;
    if (node->kind == NODE_FILE && node->file.capacity > 0)
        quota_free(node->file.data);
    if (node->kind == NODE_PIPE)
        quota_free(node->pipe);
    while (node->kind == NODE_DIRECTORY && node->directory.entries)
        directory_remove(node, node->directory.entries);
    quota_free(node);
}

struct node *node_hold(struct node *node) {
    node->holds++;
    return node;
}

void node_release(struct node *node) {
    if (node) {
        node->holds--;
        destroy_if_unused(node);
    }
}

void node_touch(struct node *node) {
    node->mtime = trona_wall_clock() / TRONA_SECOND;
}

static bool set_capacity(struct node *file, size_t capacity) {
    char *data = capacity > 0 ? quota_allocate(capacity) : NULL;
    if (capacity > 0 && !data)
        return false;
    memcpy(data, file->file.data, file->size < capacity ? file->size : capacity);
    quota_free(file->file.data);
    file->file.data = data;
    file->file.capacity = capacity;
    return true;
}

/* The bytes between a file's size and its capacity are always zero. */
int node_resize(struct node *file, uint64_t size) {
    size_t capacity = file->file.capacity;
    if (size > capacity) {
        // Headroom keeps a file that grows bit by bit from being copied each time.
        bool has_room = (size < 2 * capacity && set_capacity(file, 2 * capacity)) ||
                        (size <= INT64_MAX && set_capacity(file, size + size / 8));
        if (!has_room)
            return TRONA_OUT_OF_MEMORY;
    } else if (size < file->size && !(size < capacity / 4 && set_capacity(file, size))) {
        memset(file->file.data + size, 0, file->size - size);
    }
    file->size = size;
    return TRONA_OK;
}

int node_write(struct node *file, uint64_t offset, const void *bytes, size_t size) {
    if (size == 0)
        return TRONA_OK;
    int error = offset + size > file->size ? node_resize(file, offset + size) : TRONA_OK;
    if (!error)
        memcpy(file->file.data + offset, bytes, size);
    return error;
}

struct entry *directory_find(const struct node *directory, const char *name) {
    struct entry *entry = directory->directory.entries;
    while (entry && strcmp(entry->name, name) != 0)
        entry = entry->next;
    return entry;
}

static struct entry **link_to(struct node *directory, const struct entry *entry) {
    struct entry **link = &directory->directory.entries;
    while (*link != entry)
        link = &(*link)->next;
    return link;
}

int directory_add(struct node *directory, const char *name, struct node *node) {
    struct entry *entry = quota_allocate(sizeof *entry + strlen(name) + 1);
    if (!entry)
        return TRONA_OUT_OF_MEMORY;
    entry->node = node;
    entry->position = directory->directory.next_position++;
    strcpy(entry->name, name);
    *link_to(directory, NULL) = entry;
    node->links++;
    if (node->kind == NODE_DIRECTORY)
        node->directory.parent = directory;
    directory->mtime = node->mtime > directory->mtime ? node->mtime : directory->mtime;
    return TRONA_OK;
}

struct node *directory_create(struct node *directory, const char *name, enum node_kind kind,
                              unsigned permissions) {
    struct node *node = node_create(kind, permissions);
    if (!node || directory_add(directory, name, node) != TRONA_OK) {
        quota_free(node);
        return NULL;
    }
    node->readonly = directory->readonly;
    return node;
}

void directory_remove(struct node *directory, struct entry *entry) {
    struct node *node = entry->node;
    *link_to(directory, entry) = entry->next;
    quota_free(entry);
    if (--node->links == 0 && node->kind == NODE_DIRECTORY)
        node->directory.parent = NULL;
    destroy_if_unused(node);
}
