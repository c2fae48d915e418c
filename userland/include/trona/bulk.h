/**
 * Bulk transfer: memory that two processes share, for data too large for a message. One side
 * creates a buffer and stages its cap in a message; the other attaches what it received.
 */
#pragma once

#include <trona/types.h>

/** One process's view of a shared buffer. */
struct trona_bulk {
    void *data;
    size_t size;   /**< In bytes, a whole number of pages. */
    trona_cap cap; /**< The memory object behind it. */
};

/** Makes a zeroed buffer of at least `size` bytes. */
int trona_bulk_create(struct trona_bulk *bulk, size_t size);

/** Maps the whole memory object `cap`. On success the buffer owns that slot. */
int trona_bulk_attach(struct trona_bulk *bulk, trona_cap cap);

/** The `length` bytes at `offset`, or NULL if they run past the end. Use it on a peer's numbers. */
void *trona_bulk_range(const struct trona_bulk *bulk, uint64_t offset, uint64_t length);

/** Unmaps a buffer. Its memory is freed when the last process has done so. */
int trona_bulk_close(struct trona_bulk *bulk);
