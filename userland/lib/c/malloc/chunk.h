/**
 * The heap's layout. An arena is a mapping cut into chunks that lie back to back; a large block is
 * a chunk with a mapping to itself. Two free chunks never touch: freeing merges them.
 */
#pragma once

#include "../internal.h"

typedef struct chunk {
    /**
     * The size of the chunk before this one, or 0 for the first of an arena. For a chunk with its
     * own mapping, how far into the mapping it starts.
     */
    size_t before;
    /** Bytes from this header to the next, with the CHUNK_ flags in the low bits. */
    size_t size_and_flags;
    /** Links within a bin. In a chunk that is in use, the caller's bytes start here. */
    struct chunk *next, *previous;
} chunk_t;

enum {
    CHUNK_USED = 1,
    CHUNK_MAPPED = 2,
    CHUNK_ALIGNMENT = 16,
    CHUNK_HEADER = offsetof(chunk_t, next),
    CHUNK_MIN = sizeof(chunk_t),
};

static inline size_t chunk_size(const chunk_t *chunk) {
    return chunk->size_and_flags & -(size_t)CHUNK_ALIGNMENT;
}

static inline bool chunk_is_used(const chunk_t *chunk) {
    return chunk->size_and_flags & CHUNK_USED;
}

static inline chunk_t *chunk_at(void *base, ptrdiff_t offset) {
    return (chunk_t *)((char *)base + offset);
}

static inline chunk_t *chunk_after(chunk_t *chunk) {
    return chunk_at(chunk, chunk_size(chunk));
}

/** A used chunk of at least `size` bytes from an arena, or NULL. */
chunk_t *__arena_allocate(size_t size, size_t alignment);
/** Makes a used chunk `size` bytes long without moving it, if its neighbour allows. */
bool __arena_resize(chunk_t *chunk, size_t size);
void __arena_free(chunk_t *chunk);
