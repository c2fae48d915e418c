#include "../system/pages.h"
#include "chunk.h"
#include <errno.h>
#include <malloc.h>
#include <string.h>

/** Blocks from this size up get a mapping each, which free hands straight back. */
enum { MAPPED_THRESHOLD = 256 << 10 };

/** More than an address space can hold; refusing it early keeps the arithmetic from wrapping. */
static const size_t IMPOSSIBLE_SIZE = 1ul << 47;

static size_t chunk_size_for(size_t size) {
    return MAX(round_up(size + CHUNK_HEADER, CHUNK_ALIGNMENT), CHUNK_MIN);
}

static bool is_mapped(const chunk_t *chunk) {
    return chunk->size_and_flags & CHUNK_MAPPED;
}

static chunk_t *map_chunk(size_t size, size_t alignment) {
    size_t bytes = round_up(size + alignment, PAGE_BYTES);
    void *mapping = pages_allocate(bytes);
    if (!mapping)
        return NULL;
    uintptr_t block = (uintptr_t)mapping + CHUNK_HEADER;
    size_t offset = round_up(block, alignment) - block;
    chunk_t *chunk = chunk_at(mapping, offset);
    chunk->before = offset;
    chunk->size_and_flags = (bytes - offset) | CHUNK_USED | CHUNK_MAPPED;
    return chunk;
}

static inline void *allocate(size_t size, size_t alignment) {
    chunk_t *chunk = NULL;
    if (size < MAPPED_THRESHOLD && alignment < MAPPED_THRESHOLD)
        chunk = __arena_allocate(chunk_size_for(size), alignment);
    else if (size < IMPOSSIBLE_SIZE && alignment < IMPOSSIBLE_SIZE)
        chunk = map_chunk(size, alignment);
    if (chunk)
        return &chunk->next;
    errno = ENOMEM;
    return NULL;
}

/** The chunk of a block from the caller. Stops the program rather than spread a broken heap. */
static inline chunk_t *checked_chunk(void *block) {
    chunk_t *chunk = chunk_at(block, -CHUNK_HEADER);
    if ((uintptr_t)block % CHUNK_ALIGNMENT != 0 || !chunk_is_used(chunk))
        __fatal("free or realloc of a block that is already free or did not come from malloc");
    if (!is_mapped(chunk) &&
        (chunk_size(chunk) >= IMPOSSIBLE_SIZE || chunk_after(chunk)->before != chunk_size(chunk)))
        __fatal("the heap is damaged: something wrote past the end of a block");
    return chunk;
}

PUBLIC void *malloc(size_t size) {
    return allocate(size, CHUNK_ALIGNMENT);
}

PUBLIC void free(void *block) {
    if (!block)
        return;
    chunk_t *chunk = checked_chunk(block);
    if (is_mapped(chunk))
        pages_free(chunk_at(chunk, -chunk->before), chunk->before + chunk_size(chunk));
    else
        __arena_free(chunk);
}

static size_t saturating_product(size_t count, size_t size) {
    size_t bytes;
    return __builtin_mul_overflow(count, size, &bytes) ? SIZE_MAX : bytes;
}

PUBLIC void *calloc(size_t count, size_t size) {
    size_t bytes = saturating_product(count, size);
    void *block = allocate(bytes, CHUNK_ALIGNMENT);
    if (block && !is_mapped(chunk_at(block, -CHUNK_HEADER)))
        memset(block, 0, bytes);
    return block;
}

PUBLIC size_t malloc_usable_size(void *block) {
    return block ? chunk_size(checked_chunk(block)) - CHUNK_HEADER : 0;
}

PUBLIC void *realloc(void *block, size_t size) {
    if (!block)
        return allocate(size, CHUNK_ALIGNMENT);
    if (size == 0) {
        free(block);
        return NULL;
    }
    chunk_t *chunk = checked_chunk(block);
    size_t usable = chunk_size(chunk) - CHUNK_HEADER;
    if (is_mapped(chunk) ? size <= usable && size >= usable / 2
                         : size < MAPPED_THRESHOLD && __arena_resize(chunk, chunk_size_for(size)))
        return block;

    // A large block that creeps upwards gets headroom, or each step would copy all of it.
    size_t roomy = usable + usable / 4;
    void *moved = NULL;
    if (is_mapped(chunk) && size > usable && size < roomy)
        moved = allocate(roomy, CHUNK_ALIGNMENT);
    if (!moved)
        moved = allocate(size, CHUNK_ALIGNMENT);
    if (!moved)
        return size <= usable ? block : NULL;
    memcpy(moved, block, MIN(size, usable));
    free(block);
    return moved;
}

PUBLIC void *reallocarray(void *block, size_t count, size_t size) {
    return realloc(block, saturating_product(count, size));
}

static bool is_power_of_two(size_t value) {
    return value != 0 && (value & (value - 1)) == 0;
}

PUBLIC void *aligned_alloc(size_t alignment, size_t size) {
    if (is_power_of_two(alignment))
        return allocate(size, MAX(alignment, CHUNK_ALIGNMENT));
    errno = EINVAL;
    return NULL;
}
PUBLIC_ALIAS(memalign, aligned_alloc);

PUBLIC int posix_memalign(void **block, size_t alignment, size_t size) {
    if (!is_power_of_two(alignment) || alignment < sizeof(void *))
        return EINVAL;
    void *allocated = allocate(size, MAX(alignment, CHUNK_ALIGNMENT));
    if (!allocated)
        return ENOMEM;
    *block = allocated;
    return 0;
}
