#include "observe.h"

void observe(const void *anything) {
    (void)anything;
}

int opaque(int value) {
    return value;
}
