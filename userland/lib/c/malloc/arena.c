/** Small and medium blocks: size-sorted bins of free chunks, over arenas that come and go. */
#include "../system/hooks.h"
#include "../system/pages.h"
#include "../system/thread.h"
#include "chunk.h"

enum {
    /** Below this size each bin holds one size; above it, a quarter of a power of two. */
    EXACT_LIMIT = 512,
    BIN_COUNT = 64,
    SMALLEST_ARENA = 64 << 10,
    LARGEST_ARENA = 1 << 20,
};

static struct {
    struct trona_mutex mutex;
    chunk_t *bins[BIN_COUNT];
    /** Bit n is set while bin n holds a chunk. */
    uint64_t filled_bins;
    size_t mapped_bytes;
    /** One empty arena stays mapped, so that a loop of malloc and free does not map each time. */
    chunk_t *spare;
} heap;

static inline unsigned bin_of(size_t size) {
    if (size < EXACT_LIMIT)
        return size / CHUNK_ALIGNMENT;
    unsigned magnitude = 63 - __builtin_clzl(size);
    unsigned doublings = magnitude - __builtin_ctz(EXACT_LIMIT);
    unsigned quarter = size >> (magnitude - 2) & 3;
    return MIN(EXACT_LIMIT / CHUNK_ALIGNMENT + 4 * doublings + quarter, BIN_COUNT - 1u);
}

static inline void set_size(chunk_t *chunk, size_t size, size_t flags) {
    chunk->size_and_flags = size | flags;
    chunk_at(chunk, size)->before = size;
}

static inline void add_to_bin(chunk_t *chunk, size_t size) {
    unsigned bin = bin_of(size);
    set_size(chunk, size, 0);
    chunk->previous = NULL;
    chunk->next = heap.bins[bin];
    if (chunk->next)
        chunk->next->previous = chunk;
    heap.bins[bin] = chunk;
    heap.filled_bins |= 1ul << bin;
}

static inline void take_from_bin(chunk_t *chunk) {
    if (chunk->next)
        chunk->next->previous = chunk->previous;
    if (chunk->previous) {
        chunk->previous->next = chunk->next;
        return;
    }
    unsigned bin = bin_of(chunk_size(chunk));
    heap.bins[bin] = chunk->next;
    if (!chunk->next)
        heap.filled_bins &= ~(1ul << bin);
}

static inline chunk_t *find_free(size_t size) {
    // Chunks in the size's own bin may be too small. Trying only a few keeps malloc's time bounded.
    enum { TRIES = 8 };
    unsigned bin = bin_of(size);
    chunk_t *chunk = heap.bins[bin];
    for (int tries = 0; chunk && (tries < TRIES || bin == BIN_COUNT - 1); tries++) {
        if (chunk_size(chunk) >= size)
            return chunk;
        chunk = chunk->next;
    }
    uint64_t larger = heap.filled_bins & -2ul << bin;
    return larger ? heap.bins[__builtin_ctzl(larger)] : NULL;
}

/** Maps an arena: one chunk, then a used header of size 0 that stops merging. */
static chunk_t *add_arena(size_t size) {
    size_t needed = round_up(size + CHUNK_HEADER, PAGE_BYTES);
    size_t bytes = MAX(needed, MIN(MAX(heap.mapped_bytes, SMALLEST_ARENA), LARGEST_ARENA));
    chunk_t *chunk = pages_allocate(bytes);
    if (!chunk && bytes > needed)
        chunk = pages_allocate(bytes = needed);
    if (!chunk)
        return NULL;
    heap.mapped_bytes += bytes;
    chunk_at(chunk, bytes - CHUNK_HEADER)->size_and_flags = CHUNK_USED;
    add_to_bin(chunk, bytes - CHUNK_HEADER);
    return chunk;
}

static bool is_empty_arena(chunk_t *chunk) {
    return chunk->before == 0 && !chunk_is_used(chunk) && chunk_size(chunk_after(chunk)) == 0;
}

/** Keeps an arena that has just become empty as the spare, and unmaps the spare before it. */
static void retire(chunk_t *arena) {
    chunk_t *old = heap.spare;
    heap.spare = arena;
    if (!old || old == arena || !is_empty_arena(old))
        return;
    size_t bytes = chunk_size(old) + CHUNK_HEADER;
    take_from_bin(old);
    heap.mapped_bytes -= bytes;
    pages_free(old, bytes);
}

static inline void release(chunk_t *chunk) {
    size_t size = chunk_size(chunk);
    chunk_t *after = chunk_at(chunk, size), *before = chunk_at(chunk, -chunk->before);
    bool merges_backwards = !chunk_is_used(before);
    // Cleared even if the header is merged away, so that a second free is noticed.
    chunk->size_and_flags = size;
    if (!chunk_is_used(after)) {
        take_from_bin(after);
        size += chunk_size(after);
    }
    if (merges_backwards) {
        take_from_bin(before);
        size += chunk_size(before);
        chunk = before;
    }
    add_to_bin(chunk, size);
    if (is_empty_arena(chunk))
        retire(chunk);
}

/** Cuts a used chunk in two at `offset`. Returns the second part. */
static chunk_t *split(chunk_t *chunk, size_t offset) {
    chunk_t *rest = chunk_at(chunk, offset);
    set_size(rest, chunk_size(chunk) - offset, CHUNK_USED);
    set_size(chunk, offset, CHUNK_USED);
    return rest;
}

static void trim(chunk_t *chunk, size_t size) {
    if (chunk_size(chunk) - size >= CHUNK_MIN)
        release(split(chunk, size));
}

/** Takes the first `size` bytes of a free chunk, leaving the rest free. */
static inline void carve(chunk_t *chunk, size_t size) {
    size_t rest = chunk_size(chunk) - size;
    take_from_bin(chunk);
    if (rest >= CHUNK_MIN) {
        set_size(chunk, size, CHUNK_USED);
        add_to_bin(chunk_at(chunk, size), rest);
    } else {
        chunk->size_and_flags |= CHUNK_USED;
    }
}

static chunk_t *align(chunk_t *chunk, size_t size, size_t alignment) {
    uintptr_t block = (uintptr_t)chunk + CHUNK_HEADER;
    chunk_t *aligned = split(chunk, round_up(block + CHUNK_MIN, alignment) - block);
    release(chunk);
    trim(aligned, size);
    return aligned;
}

chunk_t *__arena_allocate(size_t size, size_t alignment) {
    size_t slack = alignment > CHUNK_ALIGNMENT ? alignment + CHUNK_MIN : 0;
    trona_mutex_lock(&heap.mutex);
    chunk_t *chunk = find_free(size + slack);
    if (!chunk)
        chunk = add_arena(size + slack);
    if (chunk) {
        carve(chunk, size + slack);
        if (slack)
            chunk = align(chunk, size, alignment);
    }
    trona_mutex_unlock(&heap.mutex);
    return chunk;
}

bool __arena_resize(chunk_t *chunk, size_t size) {
    trona_mutex_lock(&heap.mutex);
    chunk_t *after = chunk_after(chunk);
    size_t joined = chunk_size(chunk) + chunk_size(after);
    if (size > chunk_size(chunk) && !chunk_is_used(after) && joined >= size) {
        take_from_bin(after);
        set_size(chunk, joined, CHUNK_USED);
    }
    bool fits = chunk_size(chunk) >= size;
    if (fits)
        trim(chunk, size);
    trona_mutex_unlock(&heap.mutex);
    return fits;
}

void __arena_free(chunk_t *chunk) {
    trona_mutex_lock(&heap.mutex);
    release(chunk);
    trona_mutex_unlock(&heap.mutex);
}

void __heap_lock(void) {
    trona_mutex_lock(&heap.mutex);
}

void __heap_unlock(void) {
    trona_mutex_unlock(&heap.mutex);
}
