#include "observe.h"

static NOINLINE int last(int count, const int values[count]) {
    observe(values);
    return values[count - 1];
}

int main(void) {
    int count = opaque(3);
    /* One line, so that no stop sees the array before it is filled. */
    // clang-format off
    int squares[count]; squares[0] = squares[1] = squares[2] = 0;
    // clang-format on
    for (int index = 1; index < count; index++) {
        squares[index] = index * index;
        observe(squares);
    }
    return last(count, squares);
}
