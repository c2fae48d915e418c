/*
 * Copies an address space, copy-on-write. Everything that is made goes straight into the child's
 * lists, so that after a failure at any step, destroying the unpublished child undoes it all.
 */
#include "requests.h"

enum { MOST_UNKNOWN_AREAS = 64 };

/* Regions that share a backing in the parent share its clone in the child. */
static int clone_backing(struct backing *original, struct backing **copy) {
    if (original->is_shared || original->clone) {
        *copy = original->is_shared ? original : original->clone;
        (*copy)->references++;
        return TRONA_OK;
    }
    if (!(*copy = backing_create(original->pool, FOR_CLIENT)))
        return TRONA_OUT_OF_MEMORY;
    int error;
    if ((error = trona_mo_clone(original->object.cap, (*copy)->object.cap)) ||
        (error = trona_mo_commit((*copy)->object.cap, 0, 0, original->pool->untyped))) {
        backing_release(*copy);
        return error;
    }
    (*copy)->pages = original->pages;
    original->can_grow = false;
    original->clone = *copy;
    return TRONA_OK;
}

static int fork_region(struct client *child, struct region region) {
    int error = clone_backing(region.backing, &region.backing);
    if (error)
        return error;
    region_add(child, region);
    return trona_vspace_map_mo(child->vspace, region.backing->object.cap, region.base,
                               region.first_page, region.pages, region.flags);
}

/* Only the kernel knows how far a stack has grown, so the kernel copies it. */
static int fork_stack(const struct client *parent, struct client *child, struct region region) {
    uint64_t pages = region.backing->pages;
    if (!(region.backing = backing_create(region.backing->pool, FOR_CLIENT)))
        return TRONA_OUT_OF_MEMORY;
    region.backing->pages = pages;
    region_add(child, region);
    return trona_vspace_fork_range(parent->vspace, child->vspace, region.backing->object.cap,
                                   region.base, region.pages, NULL);
}

/* Has the kernel fork a range into `count` fresh memory objects, which it wants side by side. */
static int fork_with_objects(const struct client *parent, struct client *child, uint64_t address,
                             uint64_t pages, unsigned count) {
    trona_cap run = trona_slot_alloc_run(count ? count : 1);
    if (!run)
        return TRONA_OUT_OF_MEMORY;
    struct backing *fresh[MOST_UNKNOWN_AREAS];
    unsigned made = 0;
    for (; made < count && (fresh[made] = backing_create(roomiest_pool(), FOR_CLIENT)); made++)
        trona_cnode_copy(CAP_SELF_CSPACE, fresh[made]->object.cap, CAP_SELF_CSPACE, run + made,
                         RIGHT_ALL);

    uint64_t used = 0;
    int error = made < count ? TRONA_OUT_OF_MEMORY
                             : trona_vspace_fork_range(parent->vspace, child->vspace, run, address,
                                                       pages, &used);
    for (unsigned index = 0; index < (count ? count : 1); index++)
        trona_cap_release(run + index);
    for (unsigned index = 0; index < made; index++) {
        if (index < used) {
            fresh[index]->next = child->inherited;
            child->inherited = fresh[index];
        } else {
            backing_release(fresh[index]);
        }
    }
    return error;
}

/* Between regions lie the initrd's pages, which need no objects, and the client's own mappings. */
static int fork_gap(const struct client *parent, struct client *child, uint64_t start,
                    uint64_t end) {
    if (start == end)
        return TRONA_OK;
    uint64_t pages = (end - start) / PAGE_BYTES;
    int error = fork_with_objects(parent, child, start, pages, 0);
    for (unsigned count = 1; error && error != TRONA_OUT_OF_MEMORY && count <= MOST_UNKNOWN_AREAS;
         count *= 4)
        error = fork_with_objects(parent, child, start, pages, count);
    return error;
}

int fork_memory(struct client *parent, struct client *child) {
    child->heap_base = parent->heap_base;
    child->heap_end = parent->heap_end;
    child->mmap_base = parent->mmap_base;

    int error = TRONA_OK;
    uint64_t done = 0;
    for (struct region *region = parent->regions; !error && region; region = region->next) {
        if (!regions_are_available(FOR_CLIENT))
            error = TRONA_OUT_OF_MEMORY;
        else if (!(error = fork_gap(parent, child, done, region->base)))
            error = area_is_stack(region->flags) ? fork_stack(parent, child, *region)
                                                 : fork_region(child, *region);
        done = region_end(region);
    }
    if (!error)
        error = fork_gap(parent, child, done, USER_VADDR_END);

    for (struct region *region = parent->regions; region; region = region->next)
        region->backing->clone = NULL;
    if (error)
        trona_vspace_unmap(child->vspace, 0, USER_VADDR_END / PAGE_BYTES);
    return error;
}
