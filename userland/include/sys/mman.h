/** Mapping memory and files. */
#pragma once

#include <sys/types.h>

#define PROT_NONE 0
#define PROT_READ 1
#define PROT_WRITE 2
#define PROT_EXEC 4

/** A forked child shares the pages. */
#define MAP_SHARED 1
/** A forked child gets a copy. */
#define MAP_PRIVATE 2
/** Map at exactly this address, replacing what is there. */
#define MAP_FIXED 0x10
/** Zeroed memory instead of a file. */
#define MAP_ANONYMOUS 0x20
#define MAP_ANON MAP_ANONYMOUS
/** Take memory only when a page is first touched. */
#define MAP_LAZY 0x40
#define MAP_NORESERVE MAP_LAZY
#define MAP_POPULATE 0
#define MAP_STACK 0
#define MAP_FAILED ((void *)-1)

/** Maps zeroed memory or a copy of a file. Returns the address, or MAP_FAILED. */
void *mmap(void *hint, size_t size, int protection, int flags, int fd, off_t offset);
/** Unmaps the pages of a range. */
int munmap(void *address, size_t size);
/** Changes what may be done with pages. They cannot be both writable and executable. */
int mprotect(void *address, size_t size, int protection);
