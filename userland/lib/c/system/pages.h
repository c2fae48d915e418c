/** Whole pages for the heap: from mmsrv, or on the bare kernel from the process's own VSpace. */
#pragma once

#include <sys/mman.h>
#include <trona/mmsrv.h>

enum { PAGE_BYTES = 4096 };

/** Zeroed pages that are already backed by memory, or NULL. */
static inline void *pages_allocate(size_t bytes) {
    void *pages;
    int error =
        trona_mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, &pages);
    return error ? NULL : pages;
}

static inline void pages_free(void *pages, size_t bytes) {
    trona_munmap(pages, bytes);
}
