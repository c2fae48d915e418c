/* A workload is freestanding C that returns a checksum. SIZE scales its running time. */
#pragma once
#include <stddef.h>
#include <stdint.h>

#ifndef SIZE
#define SIZE 100
#endif

#define NOINLINE __attribute__((noinline))

uint64_t workload(void);

static inline uint32_t next_random(uint64_t *state) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return *state >> 33;
}
