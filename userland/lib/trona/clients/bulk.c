#include "../internal.h"

static int attach_locally(struct trona_bulk *bulk, trona_cap cap) {
    uint64_t pages;
    int error = trona_mo_size(cap, &pages);
    if (error)
        return error;
    uint64_t va = trona_local_reserve(pages);
    if (!va)
        return TRONA_OUT_OF_MEMORY;
    error = trona_vspace_map_mo(CAP_SELF_VSPACE, cap, va, 0, pages,
                                VSPACE_FLAG_USER | VSPACE_FLAG_WRITABLE | VSPACE_FLAG_SHARED);
    if (!error)
        *bulk = (struct trona_bulk){(void *)va, pages * PAGE_BYTES, cap};
    return error;
}

static int create_locally(struct trona_bulk *bulk, size_t size) {
    trona_cap cap;
    int error = trona_object_create(OBJ_MEMORY_OBJECT, 0, &cap);
    if (error)
        return error;
    if ((error = trona_mo_resize(cap, trona_pages(size))) ||
        (error = trona_mo_commit(cap, 0, trona_pages(size), CAP_UNTYPED_START)) ||
        (error = attach_locally(bulk, cap)))
        trona_cap_release(cap);
    return error;
}

static int describe(struct trona_bulk *bulk, const struct trona_msg *reply, trona_cap cap) {
    *bulk = (struct trona_bulk){(void *)reply->regs[0], reply->regs[1], cap};
    return TRONA_OK;
}

int trona_bulk_create(struct trona_bulk *bulk, size_t size) {
    if (!trona_mmsrv_ep())
        return create_locally(bulk, size);
    struct trona_msg msg = TRONA_MSG(MM_SHARE_CREATE, size);
    trona_cap cap;
    int error = trona_request_cap(trona_mmsrv_ep(), &msg, &cap);
    return error ? error : describe(bulk, &msg, cap);
}

int trona_bulk_attach(struct trona_bulk *bulk, trona_cap cap) {
    if (!trona_mmsrv_ep())
        return attach_locally(bulk, cap);
    struct trona_msg msg = {.label = MM_SHARE_ATTACH};
    int error;
    if ((error = trona_stage_cap(cap)) || (error = trona_request(trona_mmsrv_ep(), &msg)))
        return error;
    return describe(bulk, &msg, cap);
}

void *trona_bulk_range(const struct trona_bulk *bulk, uint64_t offset, uint64_t length) {
    bool fits = bulk->data && offset <= bulk->size && length <= bulk->size - offset;
    return fits ? (char *)bulk->data + offset : NULL;
}

int trona_bulk_close(struct trona_bulk *bulk) {
    int error = trona_munmap(bulk->data, bulk->size);
    trona_cap_release(bulk->cap);
    *bulk = (struct trona_bulk){0};
    return error;
}
