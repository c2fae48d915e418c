/** For spawners: where things go in a new process's address space and CSpace. */
#pragma once

#include <trona/types.h>

/** A page-aligned range of addresses. An absent region has size 0. */
struct trona_region {
    uint64_t base;
    uint64_t size;
};

/** What has to fit into an address space. Sizes are in bytes and may be 0, except the image's. */
struct trona_vm_request {
    uint64_t image_base;
    uint64_t image_size;
    uint64_t rtld_size;
    uint64_t shared_libs_size;
    uint64_t initrd_size;
};

/** An address space. Regions ascend in this order, unless the image covers the first two. */
struct trona_vm_layout {
    struct trona_region boot_info;
    struct trona_region ipc_buffer;
    struct trona_region image;
    struct trona_region rtld;
    struct trona_region shared_libs;
    struct trona_region stack; /**< All that it may grow to. The page below it is kept free. */
    struct trona_region scratch;
    struct trona_region initrd;
    uint64_t heap_base;
    uint64_t mmap_base;
    uint64_t stack_top; /**< 0 if the request does not fit. */
};

/** Plans an address space. */
struct trona_vm_layout trona_plan_vm(const struct trona_vm_request *request);

/** Like trona_plan_vm, with random gaps below the stack and the mmap area. */
struct trona_vm_layout trona_plan_vm_randomized(const struct trona_vm_request *request);

/** The first rule that a layout breaks, in words, or NULL if it is sound. */
const char *trona_check_vm(const struct trona_vm_layout *layout);

/** How a CSpace is shared out. */
enum trona_cspace_profile {
    TRONA_PROFILE_DEFAULT_SERVICE,     /**< The top 64 slots receive caps. */
    TRONA_PROFILE_PAGER,               /**< The top 1024 slots receive caps. */
    TRONA_PROFILE_BOOTSTRAP_AUTHORITY, /**< As a pager, and always with an expansion range. */
};

/** The slot ranges of a root CNode, found at AT_TRONA_CSPACE_LAYOUT. Limits are exclusive. */
struct trona_cspace_layout {
    uint64_t version; /**< 1, or 0 if the request does not fit. */
    uint64_t flags;   /**< 1: it has a receive range. 2: it has an expansion range. */
    uint64_t cnode_bits;
    uint64_t frame_slot_base;
    uint64_t alloc_base; /**< The slot allocator's range. */
    uint64_t alloc_limit;
    uint64_t recv_base; /**< For caps that arrive in messages. */
    uint64_t recv_limit;
    uint64_t expand_base; /**< For the CNodes that extend the CSpace. */
    uint64_t expand_limit;
};

/** Plans a CSpace of 2^`cnode_bits` slots, in which those below `first_free` are spoken for. */
struct trona_cspace_layout trona_plan_cspace(unsigned cnode_bits, uint64_t first_free,
                                             enum trona_cspace_profile profile, bool expandable);

/** The calling process's own CSpace layout. */
const struct trona_cspace_layout *trona_cspace_layout(void);
