/* Scalar floating point: an n-body simulation and the Mandelbrot set. */
#include "workload.h"

enum { BODIES = 16 };

static struct body {
    double x, y, z, vx, vy, vz, mass;
} bodies[BODIES];

NOINLINE static void advance(double dt) {
    for (struct body *a = bodies; a < bodies + BODIES; a++) {
        for (struct body *b = a + 1; b < bodies + BODIES; b++) {
            double dx = a->x - b->x, dy = a->y - b->y, dz = a->z - b->z;
            double square = dx * dx + dy * dy + dz * dz + 0.01;
            double pull = dt / (square * __builtin_sqrt(square));
            a->vx -= dx * b->mass * pull, a->vy -= dy * b->mass * pull,
                a->vz -= dz * b->mass * pull;
            b->vx += dx * a->mass * pull, b->vy += dy * a->mass * pull,
                b->vz += dz * a->mass * pull;
        }
        a->x += dt * a->vx, a->y += dt * a->vy, a->z += dt * a->vz;
    }
}

NOINLINE static int escape_time(double re, double im) {
    int steps = 0;
    for (double x = 0, y = 0; steps < 200 && x * x + y * y < 4; steps++) {
        double next = x * x - y * y + re;
        y = 2 * x * y + im;
        x = next;
    }
    return steps;
}

uint64_t workload(void) {
    uint64_t seed = 1, sum = 0;
    for (struct body *body = bodies; body < bodies + BODIES; body++) {
        body->x = next_random(&seed) / 2e9, body->y = next_random(&seed) / 2e9;
        body->z = next_random(&seed) / 2e9, body->mass = next_random(&seed) / 2e10;
    }
    for (int step = 0; step < SIZE * 5000; step++)
        advance(0.001);
    for (int row = 0; row < SIZE * 10; row++) {
        for (int column = 0; column < 1000; column++) {
            sum += escape_time(column / 400.0 - 2, row / (SIZE * 10.0));
        }
    }
    return sum + (int64_t)(bodies[0].x * 1e9);
}
