#include "mapping.h"

/* Mappings up to this size share a memory object with the one before them if they can. */
enum { SMALL_MAPPING_PAGES = 16, PLACEMENT_ATTEMPTS = 32 };

int mapping_create_area(struct client *client, const struct area *area, struct pool *pool,
                        uint64_t promised, enum purpose purpose) {
    struct backing *backing = regions_are_available(purpose) ? backing_create(pool, purpose) : NULL;
    if (!backing)
        return TRONA_OUT_OF_MEMORY;
    int error = area_map(area, client->vspace, backing->object.cap, pool->untyped);
    if (error) {
        backing_release(backing);
        return error;
    }
    backing->pages = area->pages;
    backing->is_shared = area->flags & VSPACE_FLAG_SHARED;
    backing->can_grow = !backing->is_shared && promised == area->pages;
    backing_promise(backing, promised);
    region_add(client, (struct region){NULL, area->address, area->pages, backing, 0, area->flags});
    return TRONA_OK;
}

/* The region just below a mapping, if its memory object can grow to hold that too. */
static struct region *growable_neighbour(const struct client *client,
                                         const struct mapping *mapping) {
    bool is_heap = mapping->flags >> REGION_KIND_SHIFT == REGION_KIND_HEAP;
    if (mapping->commitment != COMMIT_NOW || mapping->in_one_object ||
        (!is_heap && mapping->pages > SMALL_MAPPING_PAGES))
        return NULL;
    struct region *region = region_at(client, mapping->address - 1);
    bool fits = region && region->flags == mapping->flags && region->backing->can_grow &&
                region->first_page + region->pages == region->backing->pages &&
                mapping->pages <= pool_room(region->backing->pool);
    return fits ? region : NULL;
}

static int grow(struct client *client, struct region *region, uint64_t pages) {
    struct backing *backing = region->backing;
    trona_cap memory = backing->object.cap;
    int error;
    if ((error = trona_mo_resize(memory, backing->pages + pages)) ||
        (error = trona_mo_commit(memory, backing->pages, pages, backing->pool->untyped)) ||
        (error = trona_vspace_map_mo(client->vspace, memory, region_end(region), backing->pages,
                                     pages, region->flags))) {
        trona_mo_resize(memory, backing->pages);
        return error;
    }
    backing->pages += pages;
    region->pages += pages;
    backing_promise(backing, pages);
    return TRONA_OK;
}

static int map_piece(struct client *client, const struct mapping *mapping, struct pool *pool,
                     uint64_t done, uint64_t pages) {
    struct area area = {mapping->address + done * PAGE_BYTES, pages,
                        mapping->commitment == COMMIT_NOW ? pages : 0, mapping->flags};
    uint64_t promised = mapping->commitment == COMMIT_LAZY ? 0 : smaller(pages, pool_room(pool));
    return mapping_create_area(client, &area, pool, promised, mapping->purpose);
}

/* A memory object draws on one pool, so a mapping larger than any is made of several. */
static int map_pieces(struct client *client, const struct mapping *mapping) {
    struct pool *roomiest = roomiest_pool();
    if (mapping->pages <= pool_room(roomiest))
        return map_piece(client, mapping, roomiest, 0, mapping->pages);
    if (mapping->in_one_object)
        return TRONA_OUT_OF_MEMORY;

    uint64_t done = 0;
    int error = TRONA_OK;
    for (unsigned index = 0; !error && done < mapping->pages; index++) {
        bool is_beyond_pools = index == pool_count;
        struct pool *pool = is_beyond_pools ? roomiest : &pools[index];
        uint64_t left = mapping->pages - done;
        uint64_t pages = is_beyond_pools ? left : smaller(left, pool_room(pool));
        if (pages > 0 && !(error = map_piece(client, mapping, pool, done, pages)))
            done += pages;
    }
    if (error && done > 0)
        range_unmap(client, mapping->address, done);
    return error;
}

static bool is_affordable(const struct mapping *mapping) {
    return mapping->pages <= UINT32_MAX && (mapping->commitment != COMMIT_NOW ||
                                            pools_can_promise(mapping->pages, mapping->purpose));
}

int mapping_create(struct client *client, const struct mapping *mapping) {
    if (!range_is_valid(mapping->address, mapping->pages))
        return TRONA_INVALID_ARGUMENT;
    if (!is_affordable(mapping))
        return TRONA_OUT_OF_MEMORY;
    if (!range_is_free(client, mapping->address, mapping->pages))
        return TRONA_ALREADY_MAPPED;
    if (mapping->purpose == FOR_SPAWNER)
        return map_pieces(client, mapping);

    uint64_t frames_before = kernel_free_frames();
    struct region *neighbour = growable_neighbour(client, mapping);
    int error = neighbour ? grow(client, neighbour, mapping->pages) : map_pieces(client, mapping);
    /* Lazy pages are not counted, so a pool may have run dry and drawn on the kernel's frames. */
    if (!error && kernel_free_frames() < smaller(frames_before, KERNEL_FRAME_RESERVE)) {
        range_unmap(client, mapping->address, mapping->pages);
        error = TRONA_OUT_OF_MEMORY;
    }
    return error;
}

/* A place that looks free may hold something that the client mapped itself: try further up. */
static uint64_t next_place(const struct client *client, uint64_t pages, unsigned attempt) {
    uint64_t skip = attempt ? PAGE_BYTES << attempt : 0;
    uint64_t address = range_find_free(client, client->mmap_base + skip, pages);
    return range_is_valid(address, pages) ? address : 0;
}

int mapping_place(struct client *client, struct mapping *mapping, bool is_fixed) {
    bool is_valid = mapping->address && range_is_valid(mapping->address, mapping->pages);
    if (is_fixed && !is_valid)
        return TRONA_INVALID_ARGUMENT;
    if (!is_affordable(mapping))
        return TRONA_OUT_OF_MEMORY;
    if (is_fixed) {
        int error = range_unmap(client, mapping->address, mapping->pages);
        return error ? error : mapping_create(client, mapping);
    }

    int error = is_valid ? mapping_create(client, mapping) : TRONA_ALREADY_MAPPED;
    for (unsigned attempt = 0; error == TRONA_ALREADY_MAPPED; attempt++) {
        mapping->address = next_place(client, mapping->pages, attempt);
        if (!mapping->address || attempt == PLACEMENT_ATTEMPTS)
            return TRONA_OUT_OF_MEMORY;
        error = mapping_create(client, mapping);
    }
    return error;
}

int mapping_attach(struct client *client, struct backing *backing, uint64_t *address) {
    uint32_t flags = AREA_READ_WRITE | VSPACE_FLAG_SHARED | AREA_KIND(MMAP);
    int error = regions_are_available(FOR_CLIENT) ? TRONA_ALREADY_MAPPED : TRONA_OUT_OF_MEMORY;
    for (unsigned attempt = 0; error == TRONA_ALREADY_MAPPED; attempt++) {
        *address = next_place(client, backing->pages, attempt);
        if (!*address || attempt == PLACEMENT_ATTEMPTS)
            return TRONA_OUT_OF_MEMORY;
        error = trona_vspace_map_mo(client->vspace, backing->object.cap, *address, 0,
                                    backing->pages, flags);
    }
    if (!error)
        region_add(client, (struct region){NULL, *address, backing->pages, backing, 0, flags});
    return error;
}

int access_from_prot(uint64_t prot, uint32_t *access) {
    if (prot > (MEMORY_READ | MEMORY_WRITE | MEMORY_EXECUTE) ||
        (prot & MEMORY_WRITE && prot & MEMORY_EXECUTE))
        return TRONA_INVALID_ARGUMENT;
    *access = trona_map_flags(prot);
    return TRONA_OK;
}

int mapping_from_request(struct mapping *mapping, uint64_t address, uint64_t bytes, uint64_t prot,
                         uint64_t flags) {
    uint32_t access;
    if (bytes == 0 || access_from_prot(prot, &access) ||
        (flags & MEMORY_SHARED && flags & MEMORY_PRIVATE))
        return TRONA_INVALID_ARGUMENT;
    *mapping = (struct mapping){
        .address = flags & MEMORY_FIXED ? address : trona_page_floor(address),
        .pages = trona_pages(bytes),
        .flags = access | AREA_KIND(MMAP) | (flags & MEMORY_SHARED ? VSPACE_FLAG_SHARED : 0),
        .commitment = flags & MEMORY_LAZY || prot == 0 ? COMMIT_LAZY : COMMIT_NOW,
    };
    return TRONA_OK;
}

int mapping_set_break(struct client *client, uint64_t end) {
    if (end < client->heap_base)
        return TRONA_INVALID_ARGUMENT;
    if (end > client->mmap_base && client->mmap_base > client->heap_base)
        return TRONA_OUT_OF_MEMORY;
    uint64_t old_top = trona_page_ceil(client->heap_end);
    uint64_t new_top = trona_page_ceil(smaller(end, USER_VADDR_END));
    int error = TRONA_OK;
    if (new_top < old_top)
        error = range_unmap(client, new_top, (old_top - new_top) / PAGE_BYTES);
    else if (new_top > old_top)
        error = mapping_create(client, &(struct mapping){
                                           .address = old_top,
                                           .pages = (new_top - old_top) / PAGE_BYTES,
                                           .flags = AREA_READ_WRITE | AREA_KIND(HEAP),
                                       });
    if (!error)
        client->heap_end = end;
    return error == TRONA_ALREADY_MAPPED ? TRONA_OUT_OF_MEMORY : error;
}

static int prefault_part(const struct client *client, const struct region *region, uint64_t address,
                         uint64_t pages) {
    struct backing *backing = region->backing;
    uint64_t first_page = region->first_page + (address - region->base) / PAGE_BYTES;
    uint64_t unpromised = smaller(pages, backing->pages - backing->promised);
    if (!backing->pool)
        return TRONA_OK;
    if (unpromised > pool_room(backing->pool))
        return TRONA_OUT_OF_MEMORY;
    int error = trona_mo_commit(backing->object.cap, first_page, pages, backing->pool->untyped);
    if (error)
        return error;
    backing_promise(backing, unpromised);
    if (area_is_stack(region->flags))
        return TRONA_OK;
    /* Mapping the pages afresh replaces their demand entries. */
    trona_vspace_unmap(client->vspace, address, pages);
    return trona_vspace_map_mo(client->vspace, backing->object.cap, address, first_page, pages,
                               region->flags);
}

int mapping_prefault(struct client *client, uint64_t address, uint64_t pages) {
    uint64_t end = address + pages * PAGE_BYTES;
    for (uint64_t covered = address; covered < end;) {
        const struct region *region = region_at(client, covered);
        if (!region)
            return TRONA_NOT_FOUND;
        covered = region_end(region);
    }
    int error = TRONA_OK;
    for (struct region *region = region_at(client, address); !error && address < end;
         region = region->next) {
        uint64_t part_end = smaller(end, region_end(region));
        error = prefault_part(client, region, address, (part_end - address) / PAGE_BYTES);
        address = part_end;
    }
    return error;
}
