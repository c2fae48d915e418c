#include "observe.h"

static NOINLINE int fibonacci(int n) {
    int left = 0, right = 0;
    if (n < 2) {
        observe(NULL);
        return n;
    }
    left = fibonacci(n - 1);
    right = fibonacci(n - 2);
    observe(NULL);
    return left + right;
}

int main(void) {
    int result = fibonacci(opaque(3));
    observe(&result);
    return result;
}
