/* What a conformance case is written with. Each case runs as init on a freshly booted kernel. */
#pragma once

#include "check.h"
#include "ipc.h"
#include "machine.h"
#include "memory.h"
#include "objects.h"
#include "threads.h"

struct test_case {
    const char *name;
    void (*body)(void);
};

/** How large a case of observed/limits.c is to make its structures. */
word requested_size(void);

/** Defines a case that runs on one CPU and on four. */
#define CASE(name)                                                                                 \
    static void name(void);                                                                        \
    __attribute__((used, retain, section("cases"))) static const struct test_case name##_case = {  \
        #name, name};                                                                              \
    static void name(void)

/* The test runner reads these names from the source to choose the machine. */
#define ONE_CPU_CASE(name) CASE(name)
#define FOUR_CPU_CASE(name) CASE(name)
