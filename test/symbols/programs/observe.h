/*
 * The programs here are stepped through under GDB and under this debugger. They use no library and
 * initialise each variable where they declare it, so that both see the same values.
 */
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The optimiser cannot see into these. Optimised builds are compared at each call of observe(). */
void observe(const void *anything);
int opaque(int value);

#define NOINLINE __attribute__((noinline))
