/* A binary search for the first prime that is not below a number. */
#include <stdio.h>

static const int primes[] = {2, 3, 5, 7, 11, 13, 17, 19};

/* The answer's index is known to be from `low` to `high`. */
static int search(int wanted, int low, int high) {
    if (low == high)
        return primes[low];
    int middle = (low + high) / 2;
    if (primes[middle] < wanted)
        return search(wanted, middle, high);
    return search(wanted, low, middle);
}

int main(void) {
    printf("from 1: %d\n", search(1, 0, 7));
    printf("from 12: %d\n", search(12, 0, 7));
    return 0;
}
