#include "observe.h"

#include <stdarg.h>

static NOINLINE long many(char a, short b, int c, long d, int e, int f, int g, float h, long i) {
    long sum = a + b + c + d + e + f + g + (long)h + i;
    observe(NULL);
    return sum;
}

static NOINLINE int total(int count, ...) {
    va_list list;
    va_start(list, count);
    int sum = 0;
    while (count-- > 0)
        sum += va_arg(list, int);
    va_end(list);
    observe(NULL);
    return sum;
}

int main(void) {
    int seed = opaque(3);
    long sum = many('a', -2, seed, 1L << 40, seed + 2, 6, -7, 8.5f, seed * 3);
    int rest = total(2, seed, 40);
    observe(NULL);
    return sum + rest;
}
