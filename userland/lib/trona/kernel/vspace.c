#include "../internal.h"
#include <string.h>

int trona_vspace_map(trona_cap vspace, trona_cap frame, uint64_t va, uint32_t flags) {
    return trona_do(vspace, VSPACE_MAP, frame, va, flags, 0);
}

int trona_vspace_unmap(trona_cap vspace, uint64_t va, uint64_t pages) {
    return trona_do(vspace, VSPACE_UNMAP, va, pages, 0, 0);
}

int trona_vspace_map_table(trona_cap vspace, trona_cap frame, uint64_t va, unsigned level) {
    return trona_do(vspace, VSPACE_MAP_PT, frame, va, level, 0);
}

int trona_vspace_copy_page(trona_cap vspace, uint64_t va, trona_cap frame) {
    return trona_do(vspace, VSPACE_COPY_PAGE, va, frame, 0, 0);
}

int trona_vspace_map_device(trona_cap vspace, trona_cap device, uint64_t offset, uint64_t va,
                            uint32_t flags) {
    return trona_do(vspace, VSPACE_MAP_DEVICE, device, offset, va, flags);
}

int trona_vspace_map_device_range(trona_cap vspace, trona_cap device, uint64_t offset, uint64_t va,
                                  uint32_t pages, uint32_t flags) {
    return trona_do(vspace, VSPACE_MAP_DEVICE_RANGE, device, offset, va,
                    (uint64_t)pages << 32 | flags);
}

int trona_vspace_clone_cow_page(trona_cap vspace, uint64_t va, trona_cap target,
                                uint64_t target_va) {
    return trona_do(vspace, VSPACE_CLONE_COW_PAGE, va, target, target_va, 0);
}

int trona_vspace_share_ro_page(trona_cap vspace, uint64_t va, trona_cap target,
                               uint64_t target_va) {
    return trona_do(vspace, VSPACE_SHARE_RO_PAGE, va, target, target_va, 0);
}

int trona_vspace_protect(trona_cap vspace, uint64_t va, uint32_t flags) {
    return trona_do(vspace, VSPACE_PROTECT, va, flags, 0, 0);
}

int trona_vspace_protect_range(trona_cap vspace, uint64_t va, uint64_t pages, uint32_t flags) {
    return trona_do(vspace, VSPACE_PROTECT_RANGE, va, pages, flags, 0);
}

int trona_vspace_map_demand(trona_cap vspace, uint64_t va, uint32_t flags) {
    return trona_do(vspace, VSPACE_MAP_DEMAND, va, flags, 0, 0);
}

int trona_vspace_map_demand_range(trona_cap vspace, uint64_t va, uint64_t pages, uint32_t flags) {
    return trona_do(vspace, VSPACE_MAP_DEMAND_RANGE, va, pages, flags, 0);
}

int trona_vspace_cow_resolve(trona_cap vspace, uint64_t va, trona_cap frame, uint32_t flags) {
    return trona_do(vspace, VSPACE_COW_RESOLVE, va, frame, flags, 0);
}

int trona_vspace_set_cow_pool(trona_cap vspace, trona_cap pool_frame, trona_cap cnode,
                              uint64_t count) {
    return trona_do(vspace, VSPACE_SET_COW_POOL, pool_frame, cnode, count, 0);
}

int trona_vspace_set_cow_notification(trona_cap vspace, trona_cap ring_frame,
                                      trona_cap notification) {
    return trona_do(vspace, VSPACE_SET_COW_NOTIF, ring_frame, notification, 0, 0);
}

int trona_vspace_replenish_cow_pool(trona_cap vspace, trona_cap cnode, uint64_t first_slot,
                                    uint64_t count) {
    return trona_do(vspace, VSPACE_REPLENISH_COW_POOL, cnode, first_slot, count, 0);
}

int trona_vspace_map_mo(trona_cap vspace, trona_cap mo, uint64_t va, uint64_t first_page,
                        uint32_t pages, uint32_t flags) {
    return trona_do(vspace, VSPACE_MAP_MO, mo, va, first_page, (uint64_t)pages << 32 | flags);
}

int trona_vspace_fork_range(trona_cap vspace, trona_cap child, trona_cap first_mo, uint64_t va,
                            uint64_t pages, uint64_t *mos_used) {
    return trona_unpack(trona_invoke(vspace, VSPACE_FORK_RANGE, child, first_mo, va, pages),
                        mos_used);
}

int trona_vspace_mem_stats(trona_cap vspace, struct trona_mem_stats *stats) {
    return trona_do(vspace, VSPACE_GET_MEM_STATS, (uint64_t)stats, 0, 0, 0);
}

int trona_vspace_range_stats(trona_cap vspace, uint64_t va, uint64_t pages,
                             struct trona_range_stats *stats) {
    return trona_do(vspace, VSPACE_GET_RANGE_STATS, va, pages, (uint64_t)stats, 0);
}

int trona_vspace_walk(trona_cap vspace, uint64_t va, struct trona_page *pages, size_t capacity,
                      size_t *count, uint64_t *next) {
    const uint64_t *words = (const uint64_t *)trona_ipc_buffer();
    if (!words)
        return TRONA_BAD_ADDRESS;
    if (capacity == 0)
        return TRONA_INVALID_ARGUMENT;
    uint64_t most = capacity < WALK_MAX_ENTRIES ? capacity : WALK_MAX_ENTRIES;
    int error = trona_do(vspace, VSPACE_WALK, va, most, 0, 0);
    if (error)
        return error;
    memcpy(pages, &words[IPC_WORD_RESERVED], words[0] * sizeof *pages);
    if (count)
        *count = words[0];
    if (next)
        *next = words[1];
    return TRONA_OK;
}
