/* A large body of code with no hot spot: 2,048 different functions, each called now and then. */
#include "workload.h"

static uint32_t table[256];

#define FUNCTION(n)                                                                                \
    static uint32_t function_##n(uint32_t x) {                                                     \
        for (uint32_t i = 0; i < 2 + (x >> 31); i++) {                                             \
            if ((x & 0xf0) == (0x##n & 0xf0))                                                      \
                x = x * 0x##n##1 + table[x & 255];                                                 \
            else                                                                                   \
                x = (x << (1 + 0x##n % 13) | x >> 19) + 0x##n;                                     \
            table[(x >> 8) & 255] ^= x + 0x##n * i;                                                \
        }                                                                                          \
        return x % (0x##n + 3) > 2 ? x + table[0x##n & 255] : x * 0x9e3779b1 + 1;                  \
    }
#define ADDRESS(n) function_##n,

#define TIMES_8(F, n) F(n##0) F(n##1) F(n##2) F(n##3) F(n##4) F(n##5) F(n##6) F(n##7)
#define TIMES_32(F, n) TIMES_8(F, n##0) TIMES_8(F, n##1) TIMES_8(F, n##2) TIMES_8(F, n##3)
#define TIMES_128(F, n) TIMES_32(F, n##0) TIMES_32(F, n##1) TIMES_32(F, n##2) TIMES_32(F, n##3)
#define TIMES_512(F, n) TIMES_128(F, n##0) TIMES_128(F, n##1) TIMES_128(F, n##2) TIMES_128(F, n##3)
#define ALL(F) TIMES_512(F, 1) TIMES_512(F, 2) TIMES_512(F, 3) TIMES_512(F, 4)

ALL(FUNCTION)

static uint32_t (*const functions[])(uint32_t) = {ALL(ADDRESS)};

uint64_t workload(void) {
    uint32_t x = 1;
    for (int round = 0; round < SIZE * 200; round++) {
        for (size_t i = 0; i < sizeof functions / sizeof *functions; i++)
            x = functions[i](x);
    }
    return x;
}
