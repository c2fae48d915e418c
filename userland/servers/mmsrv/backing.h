/* The memory behind mappings: pools of pages, and the memory objects that draw on them. */
#pragma once

#include <system/area.h>
#include <system/support.h>

/* An untyped that lends pages. The kernel does not say how full one is, so mmsrv keeps count. */
struct pool {
    trona_cap untyped;
    uint64_t pages;
    uint64_t promised;
};

extern struct pool pools[INIT_UNTYPED_MAX];
extern unsigned pool_count;
extern uint64_t pool_pages; /* In all of them. */

struct backing {
    struct backing *next;         /* In a list of backings that no region refers to. */
    struct trona_resource object; /* Its handle is 0 if a client supplied it. */
    struct pool *pool;
    uint64_t pages;
    uint64_t promised; /* Its share of the pool's count. */
    unsigned references;
    bool is_shared;
    bool can_grow;         /* It was never cloned or cut, so pages past its end are new. */
    struct backing *clone; /* Its copy, during a fork. */
};

/* Spawners may use the memory that is kept back so that the system outlives a greedy client. */
enum purpose { FOR_CLIENT, FOR_SPAWNER };

int pool_add(trona_cap untyped, uint64_t pages);
struct pool *roomiest_pool(void);
uint64_t pool_room(const struct pool *pool);
bool pools_can_promise(uint64_t pages, enum purpose purpose);

/* A fresh memory object with one reference, or NULL. */
struct backing *backing_create(struct pool *pool, enum purpose purpose);
/* A shared backing for a client's memory object, which takes over the cap; or NULL. */
struct backing *backing_adopt(trona_cap memory, uint64_t pages);
void backing_promise(struct backing *backing, uint64_t pages);
/* Frees pages that are no longer mapped, unless another client may still use them. */
void backing_free_pages(struct backing *backing, uint64_t first_page, uint64_t pages);
void backing_release(struct backing *backing);
uint64_t backing_count(void);

/* Frames that the kernel has left for page tables, and for pages that no pool can supply. */
uint64_t kernel_free_frames(void);
#define KERNEL_FRAME_RESERVE 128
