#include "observe.h"

int visits = 5;
static long history[3];
static const struct {
    const char *name;
    unsigned limit;
} settings = {"depth", 64};
static volatile _Atomic int shared = -1;

static NOINLINE int next_ticket(void) {
    static int issued = 100;
    history[visits++ % 3] = ++issued;
    observe(&issued);
    return issued;
}

int main(void) {
    observe(history);
    int first = next_ticket();
    int second = next_ticket();
    shared += second - first;
    observe(&settings);
    return shared;
}
