#include "observe.h"

#define INLINE static inline __attribute__((always_inline))

INLINE int clamp(int value, int limit) {
    int excess = value - limit;
    observe(NULL);
    return excess > 0 ? limit : value;
}

INLINE int scale(int value, int factor) {
    int scaled = value * factor;
    scaled = clamp(scaled, 20);
    observe(NULL);
    return scaled;
}

int main(void) {
    int first = opaque(3);
    first = scale(first, 4);
    int second = opaque(9);
    second = scale(second, first);
    observe(NULL);
    return first + second;
}
