#include "client.h"
#include "pipe.h"
#include <fcntl.h>
#include <string.h>

enum { STANDARD_DESCRIPTORS = 3, DEFAULT_UMASK = 022 };

static struct client *clients;

bool file_is_readable(const struct open_file *file) {
    return (file->flags & O_ACCMODE) != O_WRONLY;
}

bool file_is_writable(const struct open_file *file) {
    return (file->flags & O_ACCMODE) != O_RDONLY;
}

struct open_file *file_open(struct node *node, unsigned flags) {
    struct open_file *file = quota_allocate(sizeof *file);
    if (file)
        *file = (struct open_file){
            .node = node_hold(node),
            .flags = flags & (O_ACCMODE | O_APPEND | O_NONBLOCK),
            .references = 1,
        };
    return file;
}

void file_release(struct open_file *file) {
    if (!file || --file->references > 0)
        return;
    if (file->node->kind == NODE_PIPE)
        pipe_close_end(file);
    node_release(file->node);
    quota_free(file);
}

struct open_file *client_file(const struct client *client, uint64_t fd) {
    return fd < client->capacity ? client->descriptors[fd].file : NULL;
}

static bool make_room(struct client *client, uint64_t fd) {
    if (fd < client->capacity)
        return true;
    size_t capacity = 2 * fd + 8;
    struct descriptor *grown = quota_allocate(capacity * sizeof *grown);
    if (!grown)
        return false;
    memcpy(grown, client->descriptors, client->capacity * sizeof *grown);
    quota_free(client->descriptors);
    client->descriptors = grown;
    client->capacity = capacity;
    return true;
}

void client_close(struct client *client, uint64_t fd) {
    struct open_file *file = client->descriptors[fd].file;
    client->descriptors[fd] = (struct descriptor){0};
    file_release(file);
}

int client_assign(struct client *client, uint64_t fd, struct open_file *file, bool close_on_exec) {
    if (fd >= VFS_OPEN_MAX)
        return TRONA_OUT_OF_RANGE;
    if (!make_room(client, fd))
        return TRONA_OUT_OF_MEMORY;
    file->references++;
    client_close(client, fd);
    client->descriptors[fd] = (struct descriptor){file, close_on_exec};
    return TRONA_OK;
}

int client_add(struct client *client, uint64_t lowest, struct open_file *file, bool close_on_exec,
               struct trona_request *request) {
    uint64_t fd = lowest;
    while (client_file(client, fd))
        fd++;
    int error = client_assign(client, fd, file, close_on_exec);
    return error ? error : trona_reply_word(request, fd);
}

static struct client **link_to(uint64_t pid) {
    struct client **link = &clients;
    while (*link && (*link)->pid != pid)
        link = &(*link)->next;
    return link;
}

static struct client *create(uint64_t pid, struct node *directory, unsigned umask) {
    struct client *client = quota_allocate(sizeof *client);
    if (!client)
        return NULL;
    client->pid = pid;
    client->directory = node_hold(directory);
    client->umask = umask;
    client->next = clients;
    return clients = client;
}

struct client *client_for(uint64_t pid) {
    struct client *client = *link_to(pid);
    if (client || !(client = create(pid, root, DEFAULT_UMASK)))
        return client;
    struct node *console = directory_find(directory_find(root, "dev")->node, "console")->node;
    struct open_file *file = file_open(console, O_RDWR);
    bool is_complete = file && make_room(client, STANDARD_DESCRIPTORS);
    for (int fd = 0; is_complete && fd < STANDARD_DESCRIPTORS; fd++)
        client_assign(client, fd, file, false);
    file_release(file);
    if (!is_complete)
        client_ended(pid);
    return *link_to(pid);
}

void client_forked(uint64_t parent_pid, uint64_t child_pid) {
    client_ended(child_pid);
    // A parent that has made no request has the defaults, which the child gets by itself.
    struct client *parent = *link_to(parent_pid);
    struct client *child = parent ? create(child_pid, parent->directory, parent->umask) : NULL;
    for (size_t fd = 0; child && fd < parent->capacity; fd++) {
        struct descriptor inherited = parent->descriptors[fd];
        if (inherited.file)
            client_assign(child, fd, inherited.file, inherited.close_on_exec);
    }
}

/** Drops what belongs to the program rather than the process, and with `all` the rest too. */
static void clear(struct client *client, bool all) {
    pipe_abandon_waits(client->pid);
    while (client->staged) {
        struct staged *staged = client->staged;
        client->staged = staged->next;
        quota_free(staged);
    }
    for (size_t fd = 0; fd < client->capacity; fd++) {
        if (all || client->descriptors[fd].close_on_exec)
            client_close(client, fd);
    }
}

void client_execed(uint64_t pid) {
    struct client *client = *link_to(pid);
    if (client)
        clear(client, false);
}

void client_ended(uint64_t pid) {
    struct client **link = link_to(pid), *client = *link;
    if (!client)
        return;
    *link = client->next;
    clear(client, true);
    node_release(client->directory);
    quota_free(client->descriptors);
    quota_free(client);
}
