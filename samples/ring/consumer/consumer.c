/* Maps the ring that the producer sends, and adds up what comes through it. */
#include "../ring.h"
#include <stdio.h>
#include <trona.h>

int main(void) {
    trona_cap caps = trona_slot_alloc_run(3);
    trona_set_receive_slot(CAP_SELF_CSPACE, caps, 0);
    struct trona_msg msg;
    struct trona_bulk memory;
    if (trona_recv(trona_service_ep(), &msg, NULL) != TRONA_OK || msg.label != RING_CONNECT ||
        trona_bulk_attach(&memory, caps + RING_MEMORY) != TRONA_OK)
        return 1;

    struct ring *ring = memory.data;
    uint64_t sum = 0;
    for (unsigned count = 1; count <= RING_ITEMS; count++) {
        while (ring->consumed == ring->produced)
            trona_wait(caps + RING_FILLED, NULL);
        sum += ring->slots[ring->consumed % RING_SLOTS];
        ring->consumed++;
        trona_signal(caps + RING_DRAINED, 1);
        if (count % 25 == 0)
            printf("consumer: the first %u squares add up to %lu\n", count, sum);
    }
    return 0;
}
