/** The file tree. Functions that return int give TRONA_OK or an error code. */
#pragma once

#include <c/system/vfs-protocol.h>
#include <trona/types.h>

enum node_kind {
    NODE_FILE,
    NODE_DIRECTORY,
    NODE_PIPE,
    /** A file of /proc, whose text is made when it is opened. */
    NODE_GENERATED,
    NODE_CONSOLE,
    NODE_NULL,
    NODE_ZERO,
    NODE_RANDOM,
};

/** A name in a directory. */
struct entry {
    struct entry *next;
    struct node *node;
    /** Rises along the list. A directory's offset is such a number, so removals do not shift it. */
    uint64_t position;
    char name[];
};

enum { POSITION_DOT, POSITION_DOT_DOT, FIRST_ENTRY_POSITION };

struct node {
    enum node_kind kind;
    uint64_t ino, mtime;
    unsigned permissions;
    /** The node lives while it has names (links) or is open or a working directory (holds). */
    unsigned links, holds;
    /** Part of the initrd, /dev or /proc: it cannot be written or removed, nor get new entries. */
    bool readonly;
    uint64_t size;
    union {
        struct {
            char *data;
            /** 0 when `data` points into the initrd. */
            size_t capacity;
        } file;
        struct {
            struct entry *entries;
            /** NULL once the directory is removed. The root is its own parent. */
            struct node *parent;
            uint64_t next_position;
        } directory;
        struct {
            /** Writes the text, about process `pid` if it is one of those, into a file node. */
            void (*generate)(struct node *text, uint32_t pid);
            uint32_t pid;
        } generated;
        struct pipe *pipe;
    };
};

extern struct node *root;

/** Zeroed memory within the server's share of memory, so that clients cannot starve the system. */
void *quota_allocate(size_t size);
void quota_free(void *block);
/** How many bytes the server may use, and how many it does. */
void quota_usage(uint64_t *limit, uint64_t *used);

/** A node without names or holds, or NULL. */
struct node *node_create(enum node_kind kind, unsigned permissions);
struct node *node_hold(struct node *node);
/** Drops a hold. NULL is ignored. */
void node_release(struct node *node);
/** Sets the modification time to now. */
void node_touch(struct node *node);

/** Sets a file's size, padding with zeros. */
int node_resize(struct node *file, uint64_t size);
int node_write(struct node *file, uint64_t offset, const void *bytes, size_t size);

struct entry *directory_find(const struct node *directory, const char *name);
int directory_add(struct node *directory, const char *name, struct node *node);
/** Makes a node and adds it. NULL if memory is short. */
struct node *directory_create(struct node *directory, const char *name, enum node_kind kind,
                              unsigned permissions);
/** Removes a name, and the node with all below it if that was the last use. */
void directory_remove(struct node *directory, struct entry *entry);

/** Builds the tree: the initrd, /dev, /proc and /tmp. */
void tree_populate(void);
