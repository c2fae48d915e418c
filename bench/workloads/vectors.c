/* Loops that the compiler vectorises: a matrix product, image blending and a checksum. */
#include "workload.h"

enum { N = 128, PIXELS = 1 << 16 };

static float a[N][N], b[N][N], c[N][N];
static uint8_t front[PIXELS], back[PIXELS];
static uint32_t words[PIXELS / 4];

NOINLINE static void multiply(void) {
    for (int i = 0; i < N; i++) {
        for (int k = 0; k < N; k++) {
            for (int j = 0; j < N; j++)
                c[i][j] += a[i][k] * b[k][j];
        }
    }
}

NOINLINE static void blend(uint8_t alpha) {
    for (int i = 0; i < PIXELS; i++)
        back[i] = (front[i] * alpha + back[i] * (255 - alpha)) >> 8;
}

NOINLINE static uint32_t scramble(uint32_t key) {
    uint32_t sum = 0;
    for (int i = 0; i < PIXELS / 4; i++)
        sum += words[i] = (words[i] << 5 ^ words[i] >> 3) + key + i;
    return sum;
}

uint64_t workload(void) {
    uint64_t seed = 1, sum = 0;
    for (int i = 0; i < N * N; i++) {
        a[i / N][i % N] = next_random(&seed) / 3e9f, b[i / N][i % N] = next_random(&seed) / 3e9f;
    }
    for (int i = 0; i < PIXELS; i++)
        front[i] = next_random(&seed);
    for (int round = 0; round < SIZE * 10; round++) {
        multiply();
        for (int pass = 0; pass < 40; pass++)
            blend(round + pass), sum += scramble(round) + back[pass];
    }
    return sum + (int64_t)c[5][7];
}
