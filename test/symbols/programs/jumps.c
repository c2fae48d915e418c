#include "observe.h"

static NOINLINE int acquire(int wanted) {
    int held = 0;
again:
    if (opaque(held) == 2)
        goto failed;
    if (++held < wanted)
        goto again;
    observe(NULL);
    return held;
failed:
    held = -held;
    observe(NULL);
    return held;
}

int main(void) {
    int few = acquire(1);
    int many = acquire(5);
    bool either = few < 0 ||   /* A condition over several lines. */
                  (many < 0 && /* Each has its own stop. */
                   opaque(many) != 0);
    observe(NULL);
    return either;
}
