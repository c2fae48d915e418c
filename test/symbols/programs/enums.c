#include "observe.h"

enum colour { RED = 3, GREEN = 5, BLUE = 200 };
typedef enum { BELOW = -1, LEVEL, ABOVE } order;
enum access { READ = 1, WRITE = 2, EXECUTE = 4 };
enum vast { NEAR = 3, FAR = 0xf000000000000001 };

static NOINLINE order compare(enum colour left, enum colour right) {
    observe(NULL);
    return left < right ? BELOW : left > right ? ABOVE : LEVEL;
}

int main(void) {
    enum colour colour = opaque(BLUE);
    order result = compare(GREEN, colour);
    enum access access = READ | EXECUTE;
    enum vast distance = FAR;
    observe(NULL);
    colour = opaque(77);
    observe(NULL);
    return result + colour + access + (distance > NEAR);
}
