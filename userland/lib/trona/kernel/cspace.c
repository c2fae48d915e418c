#include "../internal.h"
#include <string.h>

static unsigned depth_of(trona_cap cnode, uint64_t slot) {
    return cnode == CAP_SELF_CSPACE ? trona_slot_depth(slot) : 0;
}

/* Leaves depths that the caller has set alone, unless a slot is an expanded one. */
static void reach(unsigned first_depth, unsigned second_depth) {
    if (first_depth || second_depth)
        trona_set_invoke_depths(first_depth, second_depth);
}

static int on_slot(trona_cap cnode, uint64_t label, uint64_t slot) {
    reach(depth_of(cnode, slot), 0);
    return trona_do(cnode, label, slot, 0, 0, 0);
}

int trona_set_invoke_depths(unsigned first, unsigned second) {
    return trona_unpack(trona_syscall(SYS_SET_INVOKE_DEPTHS, first, second, 0, 0, 0, 0), NULL);
}

int trona_cnode_copy(trona_cap from_cnode, uint64_t from_slot, trona_cap to_cnode, uint64_t to_slot,
                     uint32_t rights) {
    reach(depth_of(from_cnode, from_slot), depth_of(to_cnode, to_slot));
    return trona_do(from_cnode, CNODE_COPY, from_slot, to_cnode, to_slot, rights);
}

int trona_cnode_mint(trona_cap from_cnode, uint64_t from_slot, trona_cap to_cnode, uint64_t to_slot,
                     uint32_t rights, uint64_t badge) {
    reach(depth_of(from_cnode, from_slot), depth_of(to_cnode, to_slot));
    return trona_do(from_cnode, CNODE_MINT, (uint64_t)rights << 32 | from_slot, to_cnode, to_slot,
                    badge);
}

int trona_cnode_move(trona_cap from_cnode, uint64_t from_slot, trona_cap to_cnode,
                     uint64_t to_slot) {
    reach(depth_of(to_cnode, to_slot), depth_of(from_cnode, from_slot));
    return trona_do(to_cnode, CNODE_MOVE, to_slot, from_cnode, from_slot, 0);
}

int trona_cnode_mutate(trona_cap from_cnode, uint64_t from_slot, trona_cap to_cnode,
                       uint64_t to_slot, uint64_t badge) {
    reach(depth_of(to_cnode, to_slot), depth_of(from_cnode, from_slot));
    return trona_do(to_cnode, CNODE_MUTATE, to_slot, from_cnode, from_slot, badge);
}

int trona_cnode_delete(trona_cap cnode, uint64_t slot) {
    return on_slot(cnode, CNODE_DELETE, slot);
}

int trona_cnode_revoke(trona_cap cnode, uint64_t slot) {
    return on_slot(cnode, CNODE_REVOKE, slot);
}

int trona_cnode_save_caller(trona_cap cnode, uint64_t slot) {
    return on_slot(cnode, CNODE_SAVE_CALLER, slot);
}

int trona_cnode_set_guard(trona_cap cnode, uint64_t guard, unsigned guard_bits) {
    return trona_do(cnode, CNODE_SET_GUARD, guard, guard_bits, 0, 0);
}

int trona_invoke_for_words(trona_cap cap, uint64_t label, void *words, size_t size) {
    struct trona_ipc_buffer *buffer = trona_ipc_buffer();
    int error = buffer ? trona_do(cap, label, 0, 0, 0, 0) : TRONA_BAD_ADDRESS;
    if (!error && words)
        memcpy(words, buffer, size);
    return error;
}

int trona_cnode_info(trona_cap cnode, struct trona_cnode_info *info) {
    return trona_invoke_for_words(cnode, CNODE_GET_INFO, info, sizeof *info);
}

int trona_untyped_retype(trona_cap untyped, unsigned type, unsigned size_bits, unsigned count,
                         trona_cap cnode, uint64_t slot) {
    return trona_do(untyped, UNTYPED_RETYPE, type, (uint64_t)count << 32 | size_bits, slot, cnode);
}

int trona_untyped_reset(trona_cap untyped) {
    return trona_do(untyped, UNTYPED_RESET, 0, 0, 0, 0);
}

int trona_untyped_untype(trona_cap untyped, trona_cap slot) {
    return trona_do(untyped, UNTYPED_UNTYPE, slot, 0, 0, 0);
}
