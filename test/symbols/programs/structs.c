#include "observe.h"

struct point {
    int x, y;
};

typedef struct {
    char label;
    struct point corners[2];
    double scale;
} box;

static NOINLINE struct point moved(struct point from, int distance) {
    struct point to = {from.x + distance, from.y - distance};
    observe(NULL);
    return to;
}

static NOINLINE box grown(box shape) {
    shape.corners[1] = moved(shape.corners[1], 5);
    shape.scale *= 2;
    observe(&shape);
    return shape;
}

int main(void) {
    box small = {'s', {{1, 2}, {opaque(3), 4}}, 1.5};
    box large = grown(small);
    observe(&small);
    return large.corners[1].x;
}
