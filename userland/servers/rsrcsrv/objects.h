/* The objects that rsrcsrv has made, and the owners that are charged for them. */
#pragma once

#include "blocks.h"

struct owner {
    struct owner *next;
    uint64_t id;
    bool is_privileged;
    uint64_t bytes, handles;
    uint64_t max_bytes, max_handles; /* 0 for no limit. */
    struct block *chunk;             /* Where its next small object goes. */
    struct object *objects;
};

struct object {
    struct object *next;
    struct object **link; /* The pointer that points here. */
    struct owner *owner;  /* NULL while the record is unused. */
    struct block *block;
    trona_cap cap;  /* The original; the client's is a copy. */
    uint64_t bytes; /* Kept, so that the refund equals the charge. */
    uint32_t epoch;
};

struct owner *owner_find(uint64_t id);
struct owner *owner_find_or_add(uint64_t id);
/* Destroys all of an owner's objects, and returns how many there were. */
uint64_t owner_reclaim(struct owner *owner);
void owner_remove(struct owner *owner);

/* Only the system may use up the last memory and the last slots. */
int object_create(struct owner *owner, uint64_t type, uint64_t size_bits, bool for_system,
                  struct object **created);
void object_destroy(struct object *object);
uint64_t object_handle(const struct object *object);
/* NULL if the handle is stale or another owner's. */
struct object *object_find(const struct owner *owner, uint64_t handle);
