/* Creates the ring, sends it to the consumer, and fills it with squares. */
#include "../ring.h"
#include <trona.h>

int main(void) {
    struct trona_bulk memory;
    trona_cap filled, drained;
    if (trona_bulk_create(&memory, sizeof(struct ring)) != TRONA_OK ||
        trona_object_create(OBJ_NOTIFICATION, 0, &filled) != TRONA_OK ||
        trona_object_create(OBJ_NOTIFICATION, 0, &drained) != TRONA_OK)
        return 1;
    trona_stage_cap(memory.cap);
    trona_stage_cap(filled);
    trona_stage_cap(drained);
    if (trona_send(trona_require("consumer:ring"), &TRONA_MSG(RING_CONNECT)) != TRONA_OK)
        return 1;

    struct ring *ring = memory.data;
    for (uint64_t number = 1; number <= RING_ITEMS; number++) {
        /* A notification remembers a signal, so one that comes before the wait is not lost. */
        while (ring->produced - ring->consumed == RING_SLOTS)
            trona_wait(drained, NULL);
        ring->slots[ring->produced % RING_SLOTS] = number * number;
        ring->produced++;
        trona_signal(filled, 1);
    }

    /* A process's objects die with it, so it stays until the consumer has taken everything. */
    while (ring->consumed != ring->produced)
        trona_wait(drained, NULL);
    return 0;
}
