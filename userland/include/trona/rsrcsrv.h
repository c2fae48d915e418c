/**
 * The resource server, which makes kernel objects and charges them to an owner, a pid. Owner 0 is
 * the caller; naming another needs privilege. A process's objects are destroyed when it ends.
 */
#pragma once

#include <trona/types.h>

/** An object from rsrcsrv. */
struct trona_resource {
    uint64_t handle; /**< Names it to rsrcsrv. */
    trona_cap cap;   /**< The caller's cap, with all rights. */
};

/** A kind of object, as for trona_untyped_retype. */
struct trona_object_kind {
    uint8_t type;
    uint8_t size_bits;
};

/** Makes an object, with its cap in a new slot. TRONA_OUT_OF_MEMORY if it exceeds the quota. */
int trona_res_alloc(uint64_t owner, unsigned type, unsigned size_bits,
                    struct trona_resource *resource);

/** Makes one to four objects: all of them or none. */
int trona_res_alloc_batch(uint64_t owner, const struct trona_object_kind *kinds, unsigned count,
                          struct trona_resource *resources);

/** Destroys an object, with every cap to it, and frees the caller's slot. */
int trona_res_free(uint64_t owner, struct trona_resource resource);

/** Destroys all of an owner's objects. */
int trona_res_reclaim(uint64_t owner, uint64_t *freed);

/** Reads what an owner is charged. */
int trona_res_usage(uint64_t owner, uint64_t *bytes, uint64_t *handles);

/** Limits an owner; 0 means no limit. Without `BootstrapPrivileged=yes`, only oneself, downward. */
int trona_res_set_quota(uint64_t owner, uint64_t max_bytes, uint64_t max_handles);
