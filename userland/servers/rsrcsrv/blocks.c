#include "blocks.h"

enum { MAX_BLOCKS = 16384, ORDERS = 48, RESERVE_DIVISOR = 8 };

static struct block storage[MAX_BLOCKS];
static struct record_pool records = RECORD_POOL(storage);
static struct block *free_lists[ORDERS];
/* Blocks that have lent pages to something that outlived their objects. */
static struct block *awaiting_reset;
static uint64_t total_bytes;
static uint64_t taken_bytes;

static void add_free(struct block *block) {
    block->is_free = true;
    block->next = free_lists[block->order];
    free_lists[block->order] = block;
}

static struct block *remove_free(struct block *block) {
    struct block **link = &free_lists[block->order];
    while (*link != block)
        link = &(*link)->next;
    *link = block->next;
    block->is_free = false;
    return block;
}

int blocks_adopt(trona_cap untyped, unsigned order) {
    struct block *block = record_take(&records);
    if (!block)
        return TRONA_OUT_OF_MEMORY;
    *block = (struct block){.untyped = untyped, .order = order};
    add_free(block);
    total_bytes += UINT64_C(1) << order;
    return TRONA_OK;
}

/* Frees the upper half of a block and returns the lower, or NULL if slots have run out. */
static struct block *split(struct block *parent) {
    if (records.capacity - records.in_use < 2)
        return NULL;
    trona_cap halves = trona_slot_alloc_run(2);
    if (!halves)
        return NULL;
    if (trona_untyped_retype(parent->untyped, OBJ_UNTYPED, parent->order - 1, 2, 0, halves)) {
        trona_slot_free(halves);
        trona_slot_free(halves + 1);
        return NULL;
    }
    struct block *lower = record_take(&records);
    struct block *upper = record_take(&records);
    *lower = (struct block){NULL, parent, upper, halves, parent->order - 1, false, 0};
    *upper = (struct block){NULL, parent, lower, halves + 1, parent->order - 1, false, 0};
    add_free(upper);
    return lower;
}

static void destroy(struct block *block) {
    trona_cap_release(block->untyped);
    record_give_back(&records, block);
}

static void merge_and_free(struct block *block) {
    while (block->buddy && block->buddy->is_free) {
        struct block *parent = block->parent;
        destroy(remove_free(block->buddy));
        destroy(block);
        trona_untyped_reset(parent->untyped);
        block = parent;
    }
    add_free(block);
}

static void reset_awaiting(void) {
    for (struct block **link = &awaiting_reset; *link;) {
        struct block *block = *link;
        if (trona_untyped_reset(block->untyped)) {
            link = &block->next;
            continue;
        }
        *link = block->next;
        taken_bytes -= UINT64_C(1) << block->order;
        merge_and_free(block);
    }
}

struct block *block_take(unsigned order) {
    reset_awaiting();
    unsigned found = order;
    while (found < ORDERS && !free_lists[found])
        found++;
    if (found >= ORDERS)
        return NULL;
    struct block *block = remove_free(free_lists[found]);
    while (block->order > order) {
        struct block *half = split(block);
        if (!half) {
            merge_and_free(block);
            return NULL;
        }
        block = half;
    }
    taken_bytes += UINT64_C(1) << order;
    return block;
}

void block_give_back(struct block *block) {
    block->next = awaiting_reset;
    awaiting_reset = block;
    reset_awaiting();
}

bool blocks_are_scarce(uint64_t bytes) {
    return taken_bytes + bytes > total_bytes - total_bytes / RESERVE_DIVISOR;
}
