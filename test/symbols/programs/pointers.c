#include "observe.h"

static NOINLINE void swap(int *left, int *right) {
    int kept = *left;
    *left = *right;
    observe(left);
    *right = kept;
    observe(right);
}

int main(void) {
    int pair[2] = {opaque(10), 20};
    int *first = pair;
    int **indirect = &first;
    int (*whole)[2] = &pair;
    const void *untyped = whole;
    observe(indirect);
    swap(first, first + 1);
    ++*indirect;
    observe(indirect);
    return **indirect + (untyped != NULL);
}
