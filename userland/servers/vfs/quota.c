#include "node.h"
#include <malloc.h>
#include <trona/syscall.h>

/** The server takes at most one part in this many of the machine's memory. */
enum { MEMORY_SHARE = 3 };

static uint64_t used_bytes;

static uint64_t limit_bytes(void) {
    static struct trona_mem_info memory;
    if (memory.total == 0)
        trona_mem_info(&memory);
    return memory.total * memory.page_size / MEMORY_SHARE;
}

void *quota_allocate(size_t size) {
    bool fits = size <= limit_bytes() && used_bytes <= limit_bytes() - size;
    void *block = fits ? calloc(1, size) : NULL;
    used_bytes += malloc_usable_size(block);
    return block;
}

void quota_free(void *block) {
    used_bytes -= malloc_usable_size(block);
    free(block);
}

void quota_usage(uint64_t *limit, uint64_t *used) {
    *limit = limit_bytes();
    *used = used_bytes;
}
