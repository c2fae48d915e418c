/* For a machine of 64 MiB. */
#include <stdio.h>
#include <stdlib.h>

enum { MIB = 1 << 20 };

/** Allocates until that fails, frees it all, and returns the MiB that it got. */
static size_t exhaust(size_t size) {
    size_t total = 0;
    void **newest = NULL;
    for (void **block; (block = malloc(size)); newest = block, total += size)
        *block = newest;
    while (newest) {
        void **older = *newest;
        free(newest);
        newest = older;
    }
    return total / MIB;
}

static int by_tens(const void *a, const void *b) {
    return *(const int *)a / 10 - *(const int *)b / 10;
}

/* With no memory to merge through, qsort has to work in place. */
static int sorts_without_memory(void) {
    static int items[1000];
    for (int i = 0; i < 1000; i++)
        items[i] = i % 100 * 37 % 100 * 10 + i / 100;
    for (size_t size = MIB; size >= 1024; size /= 4) {
        while (malloc(size))
            continue;
    }
    qsort(items, 1000, sizeof *items, by_tens);
    for (int i = 0; i < 1000; i++) {
        if (items[i] != i)
            return 0;
    }
    return 1;
}

int main(void) {
    int pieces = 0;
    for (char *block; pieces < 256 && (block = malloc(4 * MIB)); pieces++) {
        block[0] = block[4 * MIB - 1] = 1;
        free(block);
    }
    size_t small = exhaust(2000), large = exhaust(MIB);
    printf("%d %zu %zu %d\n", pieces, small, large, sorts_without_memory());
}
