/* Makes far more caps than its root CNode has slots. The slot allocator asks procmgr for more. */
#include <stdio.h>
#include <trona.h>

enum { CAPS = 2000 };

static trona_cap next_slot(void) {
    trona_cap slot = 0;
    enum trona_slot_result result = trona_slot_try_alloc(&slot);
    if (result == TRONA_SLOT_WOULD_BLOCK)
        puts("full: procmgr has been asked for another CNode");
    /* A server would go on with other work here. trona_slot_alloc is this loop. */
    while (result == TRONA_SLOT_WOULD_BLOCK) {
        trona_sleep(TRONA_MILLISECOND);
        result = trona_slot_try_alloc(&slot);
    }
    return slot;
}

int main(void) {
    trona_cap notification, last = 0;
    if (trona_object_create(OBJ_NOTIFICATION, 0, &notification))
        return 1;

    for (uint64_t badge = 1; badge <= CAPS; badge++) {
        trona_cap slot = next_slot();
        if (slot >> 10 != last >> 10)
            printf("address %#lx is slot %lu of the CNode in root slot %lu\n", slot, slot % 1024,
                   slot >> 10);
        if (trona_cnode_mint(CAP_SELF_CSPACE, notification, CAP_SELF_CSPACE, slot, RIGHT_SEND,
                             badge))
            return 1;
        last = slot;
    }

    uint64_t bits;
    trona_signal(last, 0);
    trona_wait(notification, &bits);
    printf("the last cap works like any other: its badge is %lu\n", bits);
    return 0;
}
