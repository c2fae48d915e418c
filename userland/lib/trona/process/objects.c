/* Making kernel objects, and getting rid of caps. */
#include "../internal.h"

enum { LARGEST_BITS = 47, BIN_BITS = 8 };

/* A little memory in which discard() makes its CNode, and the slot for that. */
static struct {
    struct trona_mutex lock;
    trona_cap untyped;
    trona_cap cnode;
} bin;

uint64_t trona_object_size(uint64_t type, uint64_t size_bits) {
    if (size_bits > LARGEST_BITS)
        return 0;
    switch (type) {
    case OBJ_UNTYPED:
        return size_bits >= OBJ_UNTYPED_MIN_BITS ? UINT64_C(1) << size_bits : 0;
    case OBJ_FRAME:
        return UINT64_C(1) << (size_bits > OBJ_FRAME_MIN_BITS ? size_bits : OBJ_FRAME_MIN_BITS);
    case OBJ_CNODE:
        size_bits = size_bits ? size_bits : OBJ_CNODE_DEFAULT_BITS;
        if (size_bits < OBJ_CNODE_MIN_BITS || size_bits > OBJ_CNODE_MAX_BITS)
            return 0;
        return OBJ_CNODE_HEADER_BYTES + ((uint64_t)OBJ_CNODE_SLOT_BYTES << size_bits);
    case OBJ_MEMORY_OBJECT:
        return size_bits <= OBJ_MEMORY_OBJECT_MAX_BITS ? OBJ_MEMORY_OBJECT_BYTES : 0;
    case OBJ_ENDPOINT:
        return OBJ_ENDPOINT_BYTES;
    case OBJ_NOTIFICATION:
        return OBJ_NOTIFICATION_BYTES;
    case OBJ_TCB:
        return OBJ_TCB_BYTES;
    case OBJ_VSPACE:
        return OBJ_VSPACE_BYTES;
    case OBJ_SCHED_CONTEXT:
        return OBJ_SCHED_CONTEXT_BYTES;
    default:
        return 0;
    }
}

static int retype_own_memory(unsigned type, unsigned size_bits, trona_cap *cap) {
    trona_cap slot = trona_slot_alloc();
    if (!slot)
        return TRONA_OUT_OF_MEMORY;
    unsigned untypeds = trona_is_init() ? INIT_UNTYPED_MAX : 1;
    int error = TRONA_OUT_OF_MEMORY;
    for (unsigned index = 0; error == TRONA_OUT_OF_MEMORY && index < untypeds; index++)
        error = trona_untyped_retype(CAP_UNTYPED_START + index, type, size_bits, 1, 0, slot);
    if (error) {
        trona_slot_free(slot);
        return error == TRONA_INVALID_CAPABILITY ? TRONA_OUT_OF_MEMORY : error;
    }
    *cap = slot;
    return TRONA_OK;
}

int trona_object_create(unsigned type, unsigned size_bits, trona_cap *cap) {
    if (!trona_rsrcsrv_ep())
        return retype_own_memory(type, size_bits, cap);
    struct trona_resource resource;
    int error = trona_res_alloc(0, type, size_bits, &resource);
    if (!error)
        *cap = resource.cap;
    return error;
}

/*
 * A cap with children cannot be deleted, and without REVOKE it cannot be revoked. But the
 * destruction of a CNode takes any cap with it.
 */
static int discard(trona_cap cap) {
    trona_mutex_lock(&bin.lock);
    if (!bin.untyped && retype_own_memory(OBJ_UNTYPED, BIN_BITS, &bin.untyped) == TRONA_OK)
        bin.cnode = trona_slot_alloc();
    int error = TRONA_OUT_OF_MEMORY;
    if (bin.cnode)
        error = trona_untyped_retype(bin.untyped, OBJ_CNODE, OBJ_CNODE_MIN_BITS, 1, 0, bin.cnode);
    if (!error) {
        error = trona_cnode_move(CAP_SELF_CSPACE, cap, bin.cnode, 0);
        trona_cnode_delete(CAP_SELF_CSPACE, bin.cnode);
        trona_untyped_reset(bin.untyped);
    }
    trona_mutex_unlock(&bin.lock);
    return error;
}

int trona_cap_clear(trona_cap cap) {
    if (trona_cnode_delete(CAP_SELF_CSPACE, cap) == TRONA_OK ||
        trona_cnode_revoke(CAP_SELF_CSPACE, cap) == TRONA_OK)
        return TRONA_OK;
    return discard(cap);
}

void trona_cap_release(trona_cap cap) {
    if (cap && trona_cap_clear(cap) == TRONA_OK)
        trona_slot_free(cap);
}

void trona_objects_after_fork(void) {
    bin = (typeof(bin)){0};
}
