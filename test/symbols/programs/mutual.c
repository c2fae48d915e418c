#include "observe.h"

static bool is_odd(unsigned number);

static NOINLINE bool is_even(unsigned number) {
    observe(NULL);
    return number == 0 || is_odd(number - 1);
}

static NOINLINE bool is_odd(unsigned number) {
    if (number == 0)
        return false;
    return is_even(number - 1);
}

int main(void) {
    bool even = is_even(opaque(4));
    observe(&even);
    return even;
}
