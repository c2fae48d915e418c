/*
 * A buddy allocator whose blocks are untypeds. Retype only moves a watermark, so memory can be
 * used again only by resetting an untyped in which everything has died.
 */
#pragma once

#include <system/support.h>

struct block {
    struct block *next; /* In its free list, or among those that await a reset. */
    struct block *parent;
    struct block *buddy;
    trona_cap untyped;
    uint8_t order; /* log2 of its bytes. */
    bool is_free;
    unsigned objects; /* How many live in it. */
};

int blocks_adopt(trona_cap untyped, unsigned order);

/* An unused block of 2^order bytes, or NULL. */
struct block *block_take(unsigned order);

/* Takes back a block whose objects have all been destroyed. */
void block_give_back(struct block *block);

/* Whether taking `bytes` would eat into the share that is kept for the system. */
bool blocks_are_scarce(uint64_t bytes);
