#include "observe.h"

static NOINLINE unsigned __int128 square(uint64_t side) {
    unsigned __int128 area = (unsigned __int128)side * side;
    observe(NULL);
    return area;
}

int main(void) {
    unsigned __int128 product = square(UINT64_MAX - opaque(0));
    __int128 negative = -(__int128)(product >> 8);
    observe(NULL);
    product += opaque(7);
    observe(NULL);
    return (int)(product + negative);
}
