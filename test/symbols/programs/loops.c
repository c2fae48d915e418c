#include "observe.h"

int main(void) {
    int total = 0;
    for (int outer = 0; outer < opaque(2); outer++) {
        for (int inner = 0;; inner++) {
            if (inner == outer)
                continue;
            if (inner > 1)
                break;
            total += outer * 10 + inner;
            observe(NULL);
        }
    }
    int left = 2;
    do {
        total -= left;
    } while (--left);
    while (total < 12)
        total += 3;
    observe(NULL);
    return total;
}
