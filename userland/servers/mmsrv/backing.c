#include "backing.h"

enum { MAX_BACKINGS = 8192, SPAWNER_RESERVE_PAGES = 128 };

/* A memory object costs rsrcsrv a page and the kernel cap slots, both in proportion to RAM. */
enum { POOL_PAGES_PER_BACKING = 16 };

struct pool pools[INIT_UNTYPED_MAX];
unsigned pool_count;
uint64_t pool_pages;

static struct backing storage[MAX_BACKINGS];
static struct record_pool records = RECORD_POOL(storage);

/* Shared memory that nobody maps, but to which somebody still holds a cap. */
static struct backing *retired;

int pool_add(trona_cap untyped, uint64_t pages) {
    if (!untyped || pool_count == COUNT_OF(pools))
        return TRONA_INVALID_ARGUMENT;
    pools[pool_count++] = (struct pool){untyped, pages, 0};
    pool_pages += pages;
    return TRONA_OK;
}

uint64_t pool_room(const struct pool *pool) {
    return pool->pages - smaller(pool->promised, pool->pages);
}

struct pool *roomiest_pool(void) {
    struct pool *best = pools;
    for (struct pool *pool = pools; pool < pools + pool_count; pool++) {
        if (pool_room(pool) > pool_room(best))
            best = pool;
    }
    return best;
}

bool pools_can_promise(uint64_t pages, enum purpose purpose) {
    uint64_t room = 0;
    for (unsigned index = 0; index < pool_count; index++)
        room += pool_room(&pools[index]);
    return pages + (purpose == FOR_CLIENT ? SPAWNER_RESERVE_PAGES : 0) <= room;
}

static void destroy(struct backing *backing) {
    if (backing->object.handle)
        trona_res_free(0, backing->object);
    else
        trona_cap_release(backing->object.cap);
    if (backing->pool)
        backing->pool->promised -= backing->promised;
    record_give_back(&records, backing);
}

/* A cap can be deleted only once no copy of it is left. */
static void destroy_unused_retired(void) {
    for (struct backing **link = &retired; *link;) {
        struct backing *backing = *link;
        if (trona_cnode_delete(CAP_SELF_CSPACE, backing->object.cap)) {
            link = &backing->next;
        } else {
            *link = backing->next;
            destroy(backing);
        }
    }
}

static struct backing *take_record(enum purpose purpose) {
    destroy_unused_retired();
    uint64_t most = smaller(pool_pages / POOL_PAGES_PER_BACKING, MAX_BACKINGS - MAX_BACKINGS / 8);
    return purpose == FOR_CLIENT && records.in_use >= most ? NULL : record_take(&records);
}

struct backing *backing_create(struct pool *pool, enum purpose purpose) {
    struct backing *backing = take_record(purpose);
    if (!backing)
        return NULL;
    *backing = (struct backing){.pool = pool, .references = 1};
    if (trona_res_alloc(0, OBJ_MEMORY_OBJECT, 0, &backing->object) == TRONA_OK)
        return backing;
    record_give_back(&records, backing);
    return NULL;
}

struct backing *backing_adopt(trona_cap memory, uint64_t pages) {
    struct backing *backing = take_record(FOR_CLIENT);
    if (backing)
        *backing = (struct backing){
            .object.cap = memory, .pages = pages, .references = 1, .is_shared = true};
    return backing;
}

void backing_promise(struct backing *backing, uint64_t pages) {
    backing->promised += pages;
    backing->pool->promised += pages;
}

void backing_free_pages(struct backing *backing, uint64_t first_page, uint64_t pages) {
    if (backing->is_shared)
        return;
    trona_mo_decommit(backing->object.cap, first_page, pages, NULL);
    uint64_t refund = smaller(pages, backing->promised);
    backing->promised -= refund;
    backing->pool->promised -= refund;
    backing->can_grow = false;
}

void backing_release(struct backing *backing) {
    if (--backing->references > 0)
        return;
    if (backing->is_shared && backing->object.handle) {
        backing->next = retired;
        retired = backing;
    } else {
        destroy(backing);
    }
    destroy_unused_retired();
}

uint64_t backing_count(void) {
    destroy_unused_retired();
    return records.in_use;
}

uint64_t kernel_free_frames(void) {
    struct trona_mem_info info;
    return trona_mem_info(&info) ? 0 : info.free;
}
