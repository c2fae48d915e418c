/* Calls and returns: three kinds of recursion. */
#include "workload.h"

NOINLINE static uint64_t fibonacci(int n) {
    return n < 2 ? (uint64_t)n : fibonacci(n - 1) + fibonacci(n - 2);
}

NOINLINE static int takeuchi(int x, int y, int z) {
    return y < x ? takeuchi(takeuchi(x - 1, y, z), takeuchi(y - 1, z, x), takeuchi(z - 1, x, y))
                 : z;
}

NOINLINE static int queens(unsigned all, unsigned columns, unsigned left, unsigned right) {
    if (columns == all)
        return 1;
    int solutions = 0;
    for (unsigned open = all & ~(columns | left | right); open; open &= open - 1) {
        unsigned bit = open & -open;
        solutions += queens(all, columns | bit, (left | bit) << 1, (right | bit) >> 1);
    }
    return solutions;
}

uint64_t workload(void) {
    uint64_t sum = 0;
    for (volatile int round = 0; round < SIZE; round++) {
        sum += fibonacci(31 + round % 2) + takeuchi(24 + round % 2, 16, 8);
        sum += queens((1 << (10 + round % 2)) - 1, 0, 0, 0);
    }
    return sum;
}
