/* Extends a process's CSpace with another CNode when it signals its bit of the notification. */
#include "process.h"

enum { FIRST_BIT = 16, BITS = 64, EXPANSION_BITS = 10, SEGMENT_SLOTS = 4096 };

/* Beyond 48 processes, some share a bit. They then get each other's CNodes, which does no harm. */
static unsigned users[BITS];

int expansion_offer(struct process *process, const struct child *child) {
    if (!process->expansion_bit) {
        unsigned best = FIRST_BIT;
        for (unsigned bit = FIRST_BIT; bit < BITS && users[best] > 0; bit++)
            best = users[bit] < users[best] ? bit : best;
        process->expansion_bit = best;
        users[best]++;
    }
    return trona_cnode_mint(CAP_SELF_CSPACE, own_notification, child->cnode, child->expansion_slot,
                            RIGHT_SEND, UINT64_C(1) << process->expansion_bit);
}

void expansion_withdraw(struct process *process) {
    if (process->expansion_bit)
        users[process->expansion_bit]--;
    process->expansion_bit = 0;
}

static bool add_cnode(const struct child *child, uint64_t index) {
    struct trona_resource cnode;
    uint64_t slot = child->cspace.expand_base + index;
    if (slot >= child->cspace.expand_limit ||
        trona_res_alloc(child->owner, OBJ_CNODE, EXPANSION_BITS, &cnode))
        return false;
    if (trona_cnode_move(CAP_SELF_CSPACE, cnode.cap, child->cnode, slot))
        trona_res_free(child->owner, cnode);
    else
        trona_slot_free(cnode.cap);
    return true;
}

/*
 * The next CNode goes at expand_base plus the number of segments, of which the root CNode makes
 * the first. The slots before that are filled too, for a client that counts only expansions.
 */
static void expand(struct process *process) {
    const struct trona_cspace_layout *layout = &process->child.cspace;
    uint64_t root_segments = (layout->alloc_limit - layout->alloc_base - 1) / SEGMENT_SLOTS + 1;
    while (add_cnode(&process->child, process->expansions) && process->expansions++ < root_segments)
        continue;
}

void expand_cspaces(uint64_t bits) {
    for (struct process *process = processes; process && bits >> FIRST_BIT;
         process = process->next) {
        if (process->expansion_bit && bits >> process->expansion_bit & 1)
            expand(process);
    }
}
