/* Pointer chasing round a random cycle through 64 MiB. */
#include "workload.h"

enum { COUNT = 1 << 20 };

static struct cell {
    struct cell *next;
    uint64_t payload[7];
} cells[COUNT];

uint64_t workload(void) {
    uint64_t seed = 1, sum = 0;
    for (int i = 0; i < COUNT; i++)
        cells[i].next = &cells[i], cells[i].payload[0] = i;
    for (int i = COUNT - 1; i > 0; i--) {
        struct cell *other = &cells[next_random(&seed) % i], *next = other->next;
        other->next = cells[i].next;
        cells[i].next = next;
    }
    const struct cell *cell = cells;
    for (long step = 0; step < SIZE * 100000l; step++, cell = cell->next) {
        sum = sum * 31 + cell->payload[0];
    }
    return sum;
}
