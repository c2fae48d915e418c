/**
 * The memory server. `prot` and `flags` take the values of <sys/mman.h>, and flag 0x40 (lazy) puts
 * off taking memory until a page is touched. On the bare kernel, trona_mmap, trona_munmap and
 * trona_mprotect draw on the init task's own untyped memory.
 */
#pragma once

#include <trona/types.h>

/** Maps zeroed memory, at `hint` if that is free. TRONA_OUT_OF_MEMORY if there is not enough. */
int trona_mmap(void *hint, size_t bytes, unsigned prot, unsigned flags, void **address);

/** Maps a copy of part of an open file. `offset` is page-aligned. */
int trona_mmap_file(void *hint, size_t bytes, unsigned prot, unsigned flags, int fd,
                    uint64_t offset, void **address);

/** Unmaps the pages of a range, and frees their memory. */
int trona_munmap(void *address, size_t bytes);

/** Changes what may be done with mapped pages. They cannot be both writable and executable. */
int trona_mprotect(void *address, size_t bytes, unsigned prot);

/** Gives the lazy pages of a range their memory now. */
int trona_prefault(void *address, size_t bytes, unsigned prot);

/** Sets the end of the heap. */
int trona_brk(void *end);

/** Moves the end of the heap, and reads where it was. */
int trona_sbrk(intptr_t increment, void **old_end);

/** The memory that mmsrv has for all processes together, in pages. */
struct trona_memory_usage {
    uint64_t total;
    uint64_t promised; /**< To mappings that are not lazy. */
    uint64_t regions;  /**< How many mappings it keeps track of. */
    uint64_t objects;  /**< How many memory objects back them. */
};

/** Reads how much memory mmsrv has and has promised. */
int trona_memory_usage(struct trona_memory_usage *usage);
