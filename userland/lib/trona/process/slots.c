#include "../internal.h"

enum {
    MAX_SEGMENTS = 16,
    MAX_SEGMENT_SLOTS = 4096,
    EXPANSION_BITS = 10,
    WORD_BITS = 64,
    LARGEST_ROOT_SLOTS = 1 << 16,
};

/* How long procmgr may take to extend the CSpace before the request counts as refused. */
#define EXPANSION_PATIENCE (2 * TRONA_SECOND)

struct segment {
    trona_cap base;
    unsigned count;
    unsigned used;
    unsigned hint; /* No word before this one has a free slot. */
    uint64_t taken[MAX_SEGMENT_SLOTS / WORD_BITS];
};

enum expansion { EXPANSION_IDLE, EXPANSION_REQUESTED, EXPANSION_FAILED };

static struct {
    struct trona_mutex lock;
    unsigned segment_count;
    enum expansion expansion;
    uint64_t requested_at;
    trona_cap cspace_ntfn;
    struct segment segments[MAX_SEGMENTS];
} allocator;

static void add_segment(trona_cap base, unsigned count) {
    allocator.segments[allocator.segment_count++] = (struct segment){.base = base, .count = count};
}

void trona_slot_init(trona_cap base, uint64_t count, trona_cap cspace_ntfn) {
    allocator.segment_count = 0;
    allocator.expansion = EXPANSION_IDLE;
    allocator.cspace_ntfn = cspace_ntfn;
    while (count > 0 && allocator.segment_count < MAX_SEGMENTS) {
        unsigned size = count < MAX_SEGMENT_SLOTS ? count : MAX_SEGMENT_SLOTS;
        add_segment(base, size);
        base += size;
        count -= size;
    }
}

static void lock(void) {
    trona_mutex_lock(&allocator.lock);
    if (allocator.segment_count == 0) {
        const struct trona_cspace_layout *layout = trona_cspace_layout();
        trona_slot_init(layout->alloc_base, layout->alloc_limit - layout->alloc_base,
                        trona_auxv(AT_TRONA_CSPACE_NTFN));
    }
}

/* Takes `count` consecutive slots within one word of the bitmap. */
static trona_cap take_from(struct segment *segment, unsigned count) {
    if (segment->count - segment->used < count)
        return 0;
    while (segment->taken[segment->hint] == UINT64_MAX)
        segment->hint++;
    for (unsigned word = segment->hint; word * WORD_BITS < segment->count; word++) {
        uint64_t starts = ~segment->taken[word];
        for (unsigned length = 1; length < count; length++)
            starts &= starts >> 1;
        if (starts == 0)
            continue;
        unsigned bit = __builtin_ctzll(starts);
        if (word * WORD_BITS + bit + count > segment->count)
            break;
        segment->taken[word] |= UINT64_MAX >> (WORD_BITS - count) << bit;
        segment->used += count;
        return segment->base + word * WORD_BITS + bit;
    }
    return 0;
}

static trona_cap take(unsigned count) {
    trona_cap slot = 0;
    for (unsigned index = 0; !slot && index < allocator.segment_count; index++)
        slot = take_from(&allocator.segments[index], count);
    return slot;
}

static bool has_arrived(trona_cap first_slot) {
    if (trona_cnode_copy(CAP_SELF_CSPACE, CAP_SELF_TCB, CAP_SELF_CSPACE, first_slot, RIGHT_READ))
        return false;
    trona_cnode_delete(CAP_SELF_CSPACE, first_slot);
    return true;
}

/* Takes the expansion one step further, without waiting. True once there is a new segment. */
static bool expand(void) {
    const struct trona_cspace_layout *layout = trona_cspace_layout();
    trona_cap root_slot = layout->expand_base + allocator.segment_count;
    trona_cap first_slot = root_slot << EXPANSION_BITS;
    bool arrived = false;

    if (allocator.segment_count == MAX_SEGMENTS || root_slot >= layout->expand_limit) {
        allocator.expansion = EXPANSION_FAILED;
    } else if (!allocator.cspace_ntfn) {
        /* Init, procmgr and the servers that procmgr calls have nobody to ask. */
        arrived = !trona_untyped_retype(CAP_UNTYPED_START, OBJ_CNODE, EXPANSION_BITS, 1,
                                        CAP_SELF_CSPACE, root_slot);
        allocator.expansion = EXPANSION_FAILED;
    } else if (allocator.expansion == EXPANSION_IDLE) {
        bool sent = trona_signal(allocator.cspace_ntfn, 0) == TRONA_OK;
        allocator.expansion = sent ? EXPANSION_REQUESTED : EXPANSION_FAILED;
        allocator.requested_at = trona_uptime();
    } else {
        arrived = has_arrived(first_slot);
        if (trona_uptime() - allocator.requested_at > EXPANSION_PATIENCE)
            allocator.expansion = EXPANSION_FAILED;
    }

    if (arrived) {
        add_segment(first_slot, 1 << EXPANSION_BITS);
        allocator.expansion = EXPANSION_IDLE;
    }
    return arrived;
}

static enum trona_slot_result try_alloc(unsigned count, trona_cap *slot) {
    lock();
    *slot = take(count);
    if (!*slot && allocator.expansion != EXPANSION_FAILED && expand())
        *slot = take(count);
    bool failed = allocator.expansion == EXPANSION_FAILED;
    trona_mutex_unlock(&allocator.lock);
    if (*slot)
        return TRONA_SLOT_OK;
    return failed ? TRONA_SLOT_EXHAUSTED : TRONA_SLOT_WOULD_BLOCK;
}

enum trona_slot_result trona_slot_try_alloc(trona_cap *slot) {
    return try_alloc(1, slot);
}

trona_cap trona_slot_alloc_run(unsigned count) {
    trona_cap slot = 0;
    if (count >= 1 && count <= WORD_BITS) {
        while (try_alloc(count, &slot) == TRONA_SLOT_WOULD_BLOCK)
            trona_sleep(TRONA_MILLISECOND);
    }
    return slot;
}

trona_cap trona_slot_alloc(void) {
    return trona_slot_alloc_run(1);
}

void trona_slot_free(trona_cap slot) {
    lock();
    for (unsigned index = 0; index < allocator.segment_count; index++) {
        struct segment *segment = &allocator.segments[index];
        if (slot - segment->base >= segment->count)
            continue;
        unsigned word = (slot - segment->base) / WORD_BITS;
        uint64_t bit = UINT64_C(1) << (slot - segment->base) % WORD_BITS;
        segment->used -= (segment->taken[word] & bit) != 0;
        segment->taken[word] &= ~bit;
        if (word < segment->hint)
            segment->hint = word;
    }
    trona_mutex_unlock(&allocator.lock);
}

struct trona_slot_usage trona_slot_usage(void) {
    lock();
    struct trona_slot_usage usage = {
        .base = allocator.segments[0].base,
        .segments = allocator.segment_count,
    };
    for (unsigned index = 0; index < allocator.segment_count; index++) {
        usage.count += allocator.segments[index].count;
        usage.used += allocator.segments[index].used;
    }
    trona_mutex_unlock(&allocator.lock);
    return usage;
}

unsigned trona_slot_depth(trona_cap slot) {
    if (slot < LARGEST_ROOT_SLOTS)
        return 0;
    const struct trona_cspace_layout *layout = trona_cspace_layout();
    trona_cap root_slot = slot >> EXPANSION_BITS;
    bool expanded = root_slot >= layout->expand_base && root_slot < layout->expand_limit;
    return expanded ? layout->cnode_bits + EXPANSION_BITS : 0;
}

void trona_slots_after_fork(void) {
    allocator.lock = (struct trona_mutex){0};
    allocator.segment_count = 0;
}
