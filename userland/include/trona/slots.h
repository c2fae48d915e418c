/** The slot allocator: hands out empty slots of the process's CSpace, and makes it grow. */
#pragma once

#include <trona/types.h>

/** What trona_slot_try_alloc found. */
enum trona_slot_result {
    TRONA_SLOT_OK,
    TRONA_SLOT_WOULD_BLOCK, /**< The CSpace is being extended: try again later. */
    TRONA_SLOT_EXHAUSTED,   /**< All slots are in use, and the CSpace can grow no more. */
};

/** Takes an empty slot without ever waiting. */
enum trona_slot_result trona_slot_try_alloc(trona_cap *slot);

/** Returns an empty slot, waiting for the CSpace to grow if need be, or 0 if it cannot. */
trona_cap trona_slot_alloc(void);

/** Like trona_slot_alloc, for the first of `count` (up to 64) consecutive slots. */
trona_cap trona_slot_alloc_run(unsigned count);

/** Gives back a slot that is empty again. trona_cap_release also empties it. */
void trona_slot_free(trona_cap slot);

/**
 * Has the allocator hand out `count` slots from `base` on, and ask for more on `cspace_ntfn`.
 * Without this call it takes both from the start-up information.
 */
void trona_slot_init(trona_cap base, uint64_t count, trona_cap cspace_ntfn);

/** The state of the allocator. */
struct trona_slot_usage {
    trona_cap base;    /**< The first slot of the first segment. */
    uint64_t count;    /**< Slots in all segments. */
    uint64_t used;     /**< Slots handed out. */
    unsigned segments; /**< At most 16. Each expansion adds one of 1024 slots. */
};

/** Reads the state of the allocator. */
struct trona_slot_usage trona_slot_usage(void);
