/* A piece of a new process's address space that has a memory object to itself. */
#pragma once

#include <trona.h>

struct area {
    uint64_t address;
    uint64_t pages;
    /* How many pages are to be committed at once: the first, or for a stack the last. */
    uint64_t filled_pages;
    uint64_t flags; /* The kernel's map flags, with the region kind. */
};

/* A stack starts as the top of its memory object; the kernel makes it grow. */
#define STACK_START_PAGES 32

#define AREA_KIND(kind) ((uint32_t)REGION_KIND_##kind << REGION_KIND_SHIFT)
#define AREA_READ_WRITE (VSPACE_FLAG_USER | VSPACE_FLAG_WRITABLE)

static inline bool area_is_stack(uint32_t flags) {
    return flags >> REGION_KIND_SHIFT == REGION_KIND_STACK;
}

/* Sizes the fresh `memory`, has it draw its pages from `untyped`, and maps it. */
int area_map(const struct area *area, trona_cap vspace, trona_cap memory, trona_cap untyped);
