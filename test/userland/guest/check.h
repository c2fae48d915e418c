/* Guest-side cases. Each RUN prints "ok NAME", after a line for every check that failed. */
#pragma once

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <trona.h>

#define PAGE 4096ul
#define MIB (1024 * 1024ul)

enum { READ = 1, WRITE = 2, EXECUTE = 4, READ_WRITE = 3 };
enum { SHARED = 0x21, PRIVATE = 0x22, FIXED = 0x10, LAZY = 0x40 };

static inline void check_equal(uint64_t actual, uint64_t expected, const char *text, int line) {
    if (actual != expected)
        printf("line %d: %s is %#lx, not %#lx\n", line, text, actual, expected);
}

#define EQUAL(actual, expected)                                                                    \
    check_equal((uint64_t)(actual), (uint64_t)(expected), #actual, __LINE__)
#define CHECK(condition) EQUAL(!!(condition), 1)
#define OK(call) EQUAL(call, TRONA_OK)
#define RUN(name) (name(), printf("ok %s\n", #name))

/* A request by its raw label and words. The reply is left in `reply`. */
static struct trona_msg reply;
#define ASK(endpoint, ...) (reply = TRONA_MSG(__VA_ARGS__), trona_request(endpoint, &reply))

static inline uint32_t fork_to(void (*function)(void)) {
    uint32_t pid = 0;
    OK(trona_fork(&pid));
    if (pid == 0) {
        function();
        exit(0);
    }
    return pid;
}

static inline int status_of(uint32_t pid) {
    int status = -1;
    OK(trona_waitpid(pid, false, &status, NULL));
    return status;
}

/* Runs a function in a child process, and gives its wait status. */
static inline int in_child(void (*function)(void)) {
    return status_of(fork_to(function));
}

static inline char *map(size_t bytes, unsigned prot, unsigned flags) {
    void *address = NULL;
    OK(trona_mmap(NULL, bytes, prot, flags, &address));
    return address;
}

static inline struct trona_mem_stats own_memory(void) {
    struct trona_mem_stats stats = {0};
    OK(trona_vspace_mem_stats(CAP_SELF_VSPACE, &stats));
    return stats;
}

static inline struct trona_memory_usage mmsrv_usage(void) {
    struct trona_memory_usage usage = {0};
    OK(trona_memory_usage(&usage));
    return usage;
}

#define SAME_USAGE(before)                                                                         \
    do {                                                                                           \
        struct trona_memory_usage now = mmsrv_usage();                                             \
        EQUAL(now.promised, (before).promised);                                                    \
        EQUAL(now.regions, (before).regions);                                                      \
        EQUAL(now.objects, (before).objects);                                                      \
    } while (0)

/* Long enough for the system's servers to have started, or cleaned up. */
static inline void settle(void) {
    trona_sleep(5 * TRONA_MILLISECOND);
}
