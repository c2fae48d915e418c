#include "observe.h"

static NOINLINE int classify(int code) {
    int score = 0;
    switch (code) {
    case 0:
        score += 1;
        __attribute__((fallthrough));
    case 1:
        score += opaque(10);
        break;
    case 2:
        return -1;
    case 3:
    case 4:
        score = 30;
        break;
    default:
        score = 99;
    }
    observe(NULL);
    return score;
}

int main(void) {
    int total = 0;
    for (int code = 0; code < 8; code += 2)
        total += classify(code);
    return total;
}
