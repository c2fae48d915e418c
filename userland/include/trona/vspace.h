/**
 * Address spaces and memory objects, as kernel objects. Most programs want <trona/mmsrv.h>.
 * `flags` are VSPACE_FLAG_... values; nothing may be both writable and executable.
 */
#pragma once

#include <trona/types.h>

/** Maps one frame at `va`. TRONA_ALREADY_MAPPED if the page is taken. */
int trona_vspace_map(trona_cap vspace, trona_cap frame, uint64_t va, uint32_t flags);

/** Unmaps `pages` pages. With 0 it unmaps the whole area at `va`. */
int trona_vspace_unmap(trona_cap vspace, uint64_t va, uint64_t pages);

/** Donates a frame as a page table of `level` 1 to 3. The kernel supplies any that are missing. */
int trona_vspace_map_table(trona_cap vspace, trona_cap frame, uint64_t va, unsigned level);

/** One present page. */
struct trona_page {
    uint64_t va;
    uint64_t physical;
    uint64_t bits; /**< Of its page table entry. */
};

/** Lists up to `capacity` present pages from `va` on. `next` is where to go on, or 0 at the end. */
int trona_vspace_walk(trona_cap vspace, uint64_t va, struct trona_page *pages, size_t capacity,
                      size_t *count, uint64_t *next);

/** Copies the page at `va` into a frame. */
int trona_vspace_copy_page(trona_cap vspace, uint64_t va, trona_cap frame);

/** Maps the page at byte `offset` of a device untyped. */
int trona_vspace_map_device(trona_cap vspace, trona_cap device, uint64_t offset, uint64_t va,
                            uint32_t flags);

/** Maps up to 8192 pages of a device untyped, from byte `offset` on. */
int trona_vspace_map_device_range(trona_cap vspace, trona_cap device, uint64_t offset, uint64_t va,
                                  uint32_t pages, uint32_t flags);

/** Like trona_vspace_map_device_range, for any number of pages. */
int trona_vspace_map_device_pages(trona_cap vspace, trona_cap device, uint64_t offset, uint64_t va,
                                  uint64_t pages, uint32_t flags);

/** Shares a page with `target`. A writable page becomes copy-on-write on both sides. */
int trona_vspace_clone_cow_page(trona_cap vspace, uint64_t va, trona_cap target,
                                uint64_t target_va);

/** Shares a present, read-only page with `target`. */
int trona_vspace_share_ro_page(trona_cap vspace, uint64_t va, trona_cap target, uint64_t target_va);

/** Changes one page's flags, within the rights of the cap that was mapped. */
int trona_vspace_protect(trona_cap vspace, uint64_t va, uint32_t flags);

/** Changes the flags of `pages` pages. */
int trona_vspace_protect_range(trona_cap vspace, uint64_t va, uint64_t pages, uint32_t flags);

/** Maps one page that gets a zeroed frame when it is first touched. */
int trona_vspace_map_demand(trona_cap vspace, uint64_t va, uint32_t flags);

/** Maps `pages` pages that each get a zeroed frame when first touched. */
int trona_vspace_map_demand_range(trona_cap vspace, uint64_t va, uint64_t pages, uint32_t flags);

/** Gives a copy-on-write page its private copy in `frame`, which is used up even on error. */
int trona_vspace_cow_resolve(trona_cap vspace, uint64_t va, trona_cap frame, uint32_t flags);

/** Donates the frames in the first `count` slots of `cnode` for copy-on-write faults. */
int trona_vspace_set_cow_pool(trona_cap vspace, trona_cap pool_frame, trona_cap cnode,
                              uint64_t count);

/** Has the kernel record each use of the pool in `ring_frame`, and signal `notification`. */
int trona_vspace_set_cow_notification(trona_cap vspace, trona_cap ring_frame,
                                      trona_cap notification);

/** Donates `count` more frames to the copy-on-write pool. */
int trona_vspace_replenish_cow_pool(trona_cap vspace, trona_cap cnode, uint64_t first_slot,
                                    uint64_t count);

/** Maps `pages` pages of a memory object. Those not committed get a frame when first touched. */
int trona_vspace_map_mo(trona_cap vspace, trona_cap mo, uint64_t va, uint64_t first_page,
                        uint32_t pages, uint32_t flags);

/** Forks a range into `child`. Each private area takes the next fresh MO from `first_mo` on. */
int trona_vspace_fork_range(trona_cap vspace, trona_cap child, trona_cap first_mo, uint64_t va,
                            uint64_t pages, uint64_t *mos_used);

/** What an address space holds. */
struct trona_mem_stats {
    uint64_t reserved_bytes;
    uint64_t resident_pages;
    uint64_t demand_pages;
    uint64_t cow_pages;
    uint64_t shared_pages;
    uint64_t page_table_pages;
    uint64_t kernel_stack_pages;
    uint64_t resident_anon;
    uint64_t resident_file;
    uint64_t resident_shm;
    uint64_t stack_bytes;
    uint64_t exe_bytes;
    uint64_t data_bytes;
    uint64_t lib_bytes;
    uint64_t peak_reserved_bytes;
    uint64_t peak_resident_pages;
};

/** Reads what an address space holds. Needs READ. */
int trona_vspace_mem_stats(trona_cap vspace, struct trona_mem_stats *stats);

/** What a range of an address space holds, in pages. */
struct trona_range_stats {
    uint64_t present;
    uint64_t referenced;
    uint64_t shared;
    uint64_t shared_dirty;
    uint64_t private_dirty;
    uint64_t writeback;
    uint64_t pss_bytes; /**< Each page's size divided by the number of its mappings. */
};

/** Reads what a range holds. Needs READ. */
int trona_vspace_range_stats(trona_cap vspace, uint64_t va, uint64_t pages,
                             struct trona_range_stats *stats);

/** Gives pages their frames, from `untyped` (or 0) and then the kernel's. Later faults do too. */
int trona_mo_commit(trona_cap mo, uint64_t first_page, uint64_t pages, trona_cap untyped);

/** Frees the frames of a range of pages, and unmaps them everywhere. */
int trona_mo_decommit(trona_cap mo, uint64_t first_page, uint64_t pages, uint64_t *freed);

/** Reads a memory object's size in pages. */
int trona_mo_size(trona_cap mo, uint64_t *pages);

/** Makes the freshly retyped `child` a copy-on-write snapshot of `mo`. */
int trona_mo_clone(trona_cap mo, trona_cap child);

/** Grows or shrinks a memory object. */
int trona_mo_resize(trona_cap mo, uint64_t pages);

/** Reads any number of bytes. TRONA_NOT_FOUND at a page that is not committed. */
int trona_mo_read(trona_cap mo, uint64_t offset, void *bytes, size_t length);

/** Writes any number of bytes. TRONA_NOT_FOUND at a page that is not committed. */
int trona_mo_write(trona_cap mo, uint64_t offset, const void *bytes, size_t length);

/** Tells whether a page has a frame, here or in an ancestor. */
int trona_mo_has_page(trona_cap mo, uint64_t page, bool *present);

/** Counts the live mappings of a page. */
int trona_mo_map_count(trona_cap mo, uint64_t page, uint64_t *count);

/** Sets and clears a page's flags (dirty, referenced, pinned and so on). */
int trona_mo_update_page_flags(trona_cap mo, uint64_t page, uint64_t set, uint64_t clear,
                               uint64_t *old_flags);
