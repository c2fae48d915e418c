/* A queue in memory that both processes map. Each counter has one writer, so there is no lock. */
#pragma once

#include <stdatomic.h>
#include <stdint.h>

enum { RING_SLOTS = 8, RING_ITEMS = 100 };

struct ring {
    atomic_uint produced, consumed; /* They only grow. Item n lies in slot n % RING_SLOTS. */
    uint64_t slots[RING_SLOTS];
};

/* The one message. It carries three caps, in this order. */
#define RING_CONNECT 1
enum { RING_MEMORY, RING_FILLED, RING_DRAINED };
