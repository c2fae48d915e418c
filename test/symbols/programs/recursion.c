#include "observe.h"

static NOINLINE int fibonacci(int n) {
    if (n < 2) {
        observe(NULL);
        return n;
    }
    int left = fibonacci(n - 1);
    int right = fibonacci(n - 2);
    observe(NULL);
    return left + right;
}

int main(void) {
    int result = fibonacci(opaque(3));
    observe(&result);
    return result;
}
