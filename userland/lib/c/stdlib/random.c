/** Pseudo-random numbers. Each generator gives the sequence that it gives on Linux. */
#include "../internal.h"
#include <stdlib.h>
#include <trona/sync.h>

/** The additive generator r[n] = r[n - 31] + r[n - 3]. */
enum { LONG_LAG = 31, SHORT_LAG = 3, WARM_UP = 10 * LONG_LAG };

static struct {
    struct trona_mutex mutex;
    uint32_t history[LONG_LAG];
    unsigned newer, older;
    bool is_seeded;
} additive;

static uint32_t step(void) {
    uint32_t sum = additive.history[additive.older] += additive.history[additive.newer];
    additive.older = additive.older + 1 < LONG_LAG ? additive.older + 1 : 0;
    additive.newer = additive.newer + 1 < LONG_LAG ? additive.newer + 1 : 0;
    return sum >> 1;
}

/** Fills the history from the Park-Miller generator. */
static void seed_additive(int32_t seed) {
    int64_t word = seed ? seed : 1;
    for (int i = 0; i < LONG_LAG; i++) {
        additive.history[i] = word;
        word = (word * 16807 % INT32_MAX + INT32_MAX) % INT32_MAX;
    }
    additive.newer = 0;
    additive.older = SHORT_LAG;
    additive.is_seeded = true;
    for (int i = 0; i < WARM_UP; i++)
        step();
}

PUBLIC void srand(unsigned seed) {
    trona_mutex_lock(&additive.mutex);
    seed_additive(seed);
    trona_mutex_unlock(&additive.mutex);
}
PUBLIC_ALIAS(srandom, srand);

static int next_additive(void) {
    trona_mutex_lock(&additive.mutex);
    if (!additive.is_seeded)
        seed_additive(1);
    int value = step();
    trona_mutex_unlock(&additive.mutex);
    return value;
}

PUBLIC int rand(void) {
    return next_additive();
}

PUBLIC long random(void) {
    return next_additive();
}

static unsigned congruential_bits(unsigned *state, int count) {
    *state = *state * 1103515245 + 12345;
    return *state >> 16 & ((1 << count) - 1);
}

PUBLIC int rand_r(unsigned *state) {
    unsigned high = congruential_bits(state, 11);
    unsigned middle = congruential_bits(state, 10);
    return high << 20 | middle << 10 | congruential_bits(state, 10);
}

static unsigned short state48[3];

static uint64_t next48(unsigned short state[3]) {
    uint64_t value = state[0] | (uint64_t)state[1] << 16 | (uint64_t)state[2] << 32;
    value = (value * 0x5DEECE66D + 0xB) & ((1ul << 48) - 1);
    for (int i = 0; i < 3; i++)
        state[i] = value >> 16 * i;
    return value;
}

PUBLIC void srand48(long seed) {
    state48[0] = 0x330E;
    state48[1] = seed;
    state48[2] = seed >> 16;
}

PUBLIC double erand48(unsigned short state[3]) {
    return next48(state) * 0x1p-48;
}

PUBLIC double drand48(void) {
    return erand48(state48);
}

PUBLIC long lrand48(void) {
    return next48(state48) >> 17;
}

PUBLIC long mrand48(void) {
    return (int32_t)(next48(state48) >> 16);
}
