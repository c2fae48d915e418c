/* The memory server: its clients' heaps, mappings, forks and faults. */
#include "requests.h"

static bool is_spawner(uint64_t badge) {
    return badge == PID_INIT || badge == PID_PROCMGR || badge == BADGE_AUTHORITY;
}

static int add_client(struct trona_request *request, uint64_t badge, struct client **client) {
    struct trona_mem_stats stats;
    if (badge > UINT32_MAX || is_spawner(badge) || !request->caps[0] ||
        trona_vspace_mem_stats(request->caps[0], &stats))
        return TRONA_INVALID_ARGUMENT;
    if (client_find(badge))
        return TRONA_ALREADY_EXISTS;
    *client = client_create(badge, trona_keep_cap(request, 0));
    return *client ? TRONA_OK : TRONA_OUT_OF_MEMORY;
}

static int register_client(struct trona_request *request) {
    const uint64_t *word = request->msg.regs;
    if (!range_is_valid(word[1], 1) || !range_is_valid(word[2], 1))
        return TRONA_INVALID_ARGUMENT;
    struct client *client;
    int error = add_client(request, word[0], &client);
    if (error)
        return error;
    client->heap_base = client->heap_end = word[1];
    client->mmap_base = word[2];
    client->pid = word[3];
    client_publish(client);
    return TRONA_OK;
}

static int fork_client(struct trona_request *request, struct client *parent) {
    struct client *child;
    int error = add_client(request, request->msg.regs[1], &child);
    if (error)
        return error;
    if ((error = fork_memory(parent, child)))
        client_destroy(child);
    else
        client_publish(child);
    return error;
}

static int replace_client(struct client *old, struct client *replacement) {
    if (!replacement || replacement == old)
        return TRONA_NOT_FOUND;
    replacement->badge = old->badge;
    replacement->pid = old->pid;
    client_destroy(old);
    return TRONA_OK;
}

static int map_area(struct client *client, const uint64_t *word) {
    struct area area = {word[1], word[2], word[3], word[4]};
    if (area.filled_pages == 0)
        return mapping_create(client, &(struct mapping){area.address, area.pages, area.flags,
                                                        COMMIT_PROMISED, FOR_SPAWNER, false});
    if (!range_is_valid(area.address, area.pages) || area.filled_pages > area.pages ||
        !range_is_free(client, area.address, area.pages))
        return TRONA_INVALID_ARGUMENT;
    struct pool *pool = roomiest_pool();
    if (area.filled_pages > pool_room(pool))
        return TRONA_OUT_OF_MEMORY;
    int error = mapping_create_area(client, &area, pool, area.filled_pages, FOR_SPAWNER);
    return error ? error : trona_stage_cap(region_at(client, area.address)->backing->object.cap);
}

static int handle_spawner(struct trona_request *request) {
    const uint64_t *word = request->msg.regs;
    switch (request->msg.label) {
    case MM_REGISTER:
        return register_client(request);
    case MM_ADOPT_UNTYPED:
        return pool_add(trona_keep_cap(request, 0), word[0]);
    case MM_WATCH_FAULTS:
        return watch_faults(request);
    case MM_NEXT_FAULT:
        return next_fault(request);
    case MM_WATCH_FILES:
        return watch_files(request);
    }

    struct client *client = client_find(word[0]);
    if (!client)
        return TRONA_NOT_FOUND;
    switch (request->msg.label) {
    case MM_MAP_AREA:
        return map_area(client, word);
    case MM_FORK:
        return fork_client(request, client);
    case MM_REPLACE:
        return replace_client(client, client_find(word[1]));
    default:
        client_destroy(client);
        retry_starved_faults();
        return TRONA_OK;
    }
}

static int move_break(struct client *client, struct trona_request *request) {
    uint64_t old_end = client->heap_end;
    int64_t increment = request->msg.regs[0];
    if (increment < -(int64_t)old_end)
        return TRONA_INVALID_ARGUMENT;
    int error = mapping_set_break(client, old_end + increment);
    return error ? error : trona_reply_word(request, old_end);
}

static int map_anonymous(struct client *client, struct trona_request *request) {
    const uint64_t *word = request->msg.regs;
    struct mapping mapping;
    int error;
    if ((error = mapping_from_request(&mapping, word[0], word[1], word[2], word[3])) ||
        (error = mapping_place(client, &mapping, word[3] & MEMORY_FIXED)))
        return error;
    return trona_reply_word(request, mapping.address);
}

static int unmap_or_protect(struct client *client, const struct trona_msg *msg) {
    uint64_t address = msg->regs[0], pages = trona_pages(msg->regs[1]);
    if (!range_is_valid(address, pages))
        return TRONA_INVALID_ARGUMENT;
    if (msg->label == MM_MUNMAP)
        return range_unmap(client, address, pages);
    uint32_t access;
    int error = access_from_prot(msg->regs[2], &access);
    return error ? error : range_protect(client, address, pages, access);
}

static int create_shared(struct client *client, struct trona_request *request) {
    struct mapping mapping;
    int error = mapping_from_request(&mapping, 0, request->msg.regs[0], MEMORY_READ | MEMORY_WRITE,
                                     MEMORY_SHARED);
    mapping.in_one_object = true;
    if (error || (error = mapping_place(client, &mapping, false)))
        return error;
    request->reply = TRONA_MSG(0, mapping.address, mapping.pages * PAGE_BYTES);
    return trona_stage_cap(region_at(client, mapping.address)->backing->object.cap);
}

static int attach_shared(struct client *client, struct trona_request *request) {
    uint64_t pages;
    if (!request->caps[0] || trona_mo_size(request->caps[0], &pages))
        return TRONA_INVALID_ARGUMENT;
    trona_cap memory = trona_keep_cap(request, 0);
    struct backing *backing = memory ? backing_adopt(memory, pages) : NULL;
    if (!backing) {
        trona_cap_release(memory);
        return TRONA_OUT_OF_MEMORY;
    }
    uint64_t address;
    int error = mapping_attach(client, backing, &address);
    if (error)
        backing_release(backing);
    else
        request->reply = TRONA_MSG(0, address, pages * PAGE_BYTES);
    return error;
}

static int handle_client(struct trona_request *request) {
    /* The badge of a fault also names the thread. */
    struct client *client = client_find((uint32_t)request->badge);
    if (!client)
        return request->badge > UINT32_MAX ? TRONA_NO_REPLY : TRONA_NOT_FOUND;
    switch (request->msg.label) {
    case MM_BRK:
        return mapping_set_break(client, request->msg.regs[0]);
    case MM_SBRK:
        return move_break(client, request);
    case MM_MMAP:
        return map_anonymous(client, request);
    case MM_MUNMAP:
    case MM_MPROTECT:
        return unmap_or_protect(client, &request->msg);
    case MM_FILE_MMAP:
        return map_file(client, request);
    case MM_SHARE_CREATE:
        return create_shared(client, request);
    case MM_SHARE_ATTACH:
        return attach_shared(client, request);
    case FAULT_CAP:
    case FAULT_VM:
    case FAULT_USER_EXCEPTION:
    case FAULT_THREAD_EXIT:
        return handle_fault(client, request);
    default:
        return TRONA_INVALID_OPERATION;
    }
}

/* These name a client: 0 is the caller, and only a spawner may name another. */
static int handle_named_client(struct trona_request *request) {
    const uint64_t *word = request->msg.regs;
    uint64_t badge = word[0] ? word[0] : request->badge;
    if (badge != request->badge && !is_spawner(request->badge))
        return TRONA_INSUFFICIENT_RIGHTS;
    struct client *client = client_find(badge);
    if (!client)
        return TRONA_NOT_FOUND;
    if (!range_is_valid(word[1], word[2]))
        return TRONA_INVALID_ARGUMENT;
    if (request->msg.label == MM_PREFAULT_RANGE)
        return mapping_prefault(client, word[1], word[2]);

    uint32_t flags = (word[3] & (ACCESS_FLAGS | VSPACE_FLAG_SHARED)) | VSPACE_FLAG_USER;
    int error = mapping_create(client, &(struct mapping){word[1], word[2], flags | AREA_KIND(MMAP),
                                                         COMMIT_NOW, FOR_CLIENT, false});
    return error ? error : trona_reply_word(request, word[2]);
}

static int query_usage(struct trona_request *request) {
    uint64_t objects = backing_count(), promised = 0;
    for (unsigned index = 0; index < pool_count; index++)
        promised += pools[index].promised;
    request->reply = TRONA_MSG(0, pool_pages, promised, region_count(), objects);
    return TRONA_OK;
}

static int handle(struct trona_request *request) {
    switch (request->msg.label) {
    case MM_REGISTER:
    case MM_DEREGISTER:
    case MM_ADOPT_UNTYPED:
    case MM_MAP_AREA:
    case MM_FORK:
    case MM_REPLACE:
    case MM_WATCH_FAULTS:
    case MM_NEXT_FAULT:
    case MM_WATCH_FILES:
        return is_spawner(request->badge) ? handle_spawner(request) : TRONA_INSUFFICIENT_RIGHTS;
    case MM_MAP_BATCH:
    case MM_PREFAULT_RANGE:
        return handle_named_client(request);
    case MM_NEXT_FILE_MAPPING:
        return next_file_mapping(request);
    case MM_FINISH_FILE_MAPPING:
        return finish_file_mapping(request);
    case MM_QUERY_USAGE:
        return query_usage(request);
    default:
        return handle_client(request);
    }
}

int main(void) {
    return trona_serve(&(struct trona_server){.handle = handle});
}
