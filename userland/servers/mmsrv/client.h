/*
 * mmsrv's record of each address space. A region is added only after the kernel has mapped it,
 * so the list never claims more than the kernel has. The kernel may have more: code mapped from
 * the initrd, and whatever the client maps by itself.
 */
#pragma once

#include "backing.h"

struct region {
    struct region *next; /* In ascending order. */
    uint64_t base;
    uint64_t pages; /* For a stack, all that it may grow to. */
    struct backing *backing;
    uint64_t first_page; /* In the backing. */
    uint32_t flags;      /* The kernel's map flags. */
};

struct client {
    struct client *next;
    uint64_t badge;
    uint64_t pid;
    trona_cap vspace;
    uint64_t heap_base, heap_end, mmap_base;
    struct region *regions;
    struct backing *inherited; /* Copies of what its parent had mapped without mmsrv. */
    uint64_t fault_page;       /* Its last fault, and how often that has been retried. */
    unsigned fault_retries;
    bool is_doomed; /* A report of a fatal fault is waiting for procmgr. */
};

static inline uint64_t region_end(const struct region *region) {
    return region->base + region->pages * PAGE_BYTES;
}

struct client *client_find(uint64_t badge);
/* The one with the most pages. */
struct client *largest_client(void);
/* A client that client_find does not know yet. It takes over the cap. */
struct client *client_create(uint64_t badge, trona_cap vspace);
void client_publish(struct client *client);
/* Frees a client, published or not, and all of its memory. */
void client_destroy(struct client *client);

/* Whether a range is page-aligned, not empty, and in user space. */
bool range_is_valid(uint64_t address, uint64_t pages);
/* The first region that ends after `address`, or NULL. */
struct region *region_from(const struct client *client, uint64_t address);
/* The region that holds `address`, or NULL. */
struct region *region_at(const struct client *client, uint64_t address);
bool range_is_free(const struct client *client, uint64_t address, uint64_t pages);
/* The lowest free range from `address` on. */
uint64_t range_find_free(const struct client *client, uint64_t address, uint64_t pages);

/* Whether region_add will succeed. Asked before anything is mapped. */
bool regions_are_available(enum purpose purpose);
/* Records a mapping. The region takes over one reference to its backing. */
void region_add(struct client *client, struct region region);
uint64_t region_count(void);

int range_unmap(struct client *client, uint64_t address, uint64_t pages);
int range_protect(struct client *client, uint64_t address, uint64_t pages, uint32_t access);

#define ACCESS_FLAGS (VSPACE_FLAG_USER | VSPACE_FLAG_WRITABLE | VSPACE_FLAG_EXECUTABLE)
