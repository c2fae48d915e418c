/** What the server keeps for each process: its descriptors and its working directory. */
#pragma once

#include "node.h"
#include <trona/server.h>

/** An open file, which dup and fork share between descriptors. */
struct open_file {
    struct node *node;
    uint64_t offset;
    unsigned flags;
    unsigned references;
};

struct descriptor {
    /** NULL while the descriptor is free. */
    struct open_file *file;
    bool close_on_exec;
};

/** Bytes that a thread has sent ahead of one large write. */
struct staged {
    struct staged *next;
    uint64_t tag;
    size_t size;
    char bytes[VFS_ATOMIC_WRITE];
};

struct client {
    struct client *next;
    /** The badge of its requests, which it cannot forge. */
    uint64_t pid;
    struct descriptor *descriptors;
    size_t capacity;
    struct node *directory;
    unsigned umask;
    struct staged *staged;
    char source[VFS_PATH_MAX + 1];
};

/** Serves one kind of request, and returns the reply's label or TRONA_NO_REPLY. */
typedef int handler_t(struct client *client, struct trona_request *request);

/** The client with this pid, made with the console on descriptors 0 to 2 if it is new; or NULL. */
struct client *client_for(uint64_t pid);
void client_forked(uint64_t parent, uint64_t child);
void client_execed(uint64_t pid);
void client_ended(uint64_t pid);

/** Opens a node, with one reference for the caller; or NULL. */
struct open_file *file_open(struct node *node, unsigned flags);
/** Drops a reference. NULL is ignored. */
void file_release(struct open_file *file);
bool file_is_readable(const struct open_file *file);
bool file_is_writable(const struct open_file *file);

/** The open file behind a descriptor, or NULL. */
struct open_file *client_file(const struct client *client, uint64_t fd);
/** Makes `fd` name `file`, closing what it named. */
int client_assign(struct client *client, uint64_t fd, struct open_file *file, bool close_on_exec);
/** Assigns the lowest free descriptor from `lowest` on, and appends it to the reply. */
int client_add(struct client *client, uint64_t lowest, struct open_file *file, bool close_on_exec,
               struct trona_request *request);
void client_close(struct client *client, uint64_t fd);
