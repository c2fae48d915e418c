#include "observe.h"

static NOINLINE double average(float first, double second) {
    double sum = first + second;
    observe(NULL);
    return sum / 2;
}

int main(void) {
    float tenth = 0.1f * opaque(1);
    double third = 1.0 / opaque(3);
    double tiny = 5e-324;
    float infinite = 1.0f / opaque(0);
    double mean = average(tenth, third);
    observe(&mean);
    mean = -mean * 1e300;
    observe(&mean);
    return (mean < tiny) + (infinite > third) + (tenth > 0);
}
