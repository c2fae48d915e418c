/* Small things that several system servers need. */
#pragma once

#include <system/protocol.h>
#include <trona.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

static inline uint64_t smaller(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

/* The smallest n for which 2^n is at least `size`, which is 2 or more. */
static inline unsigned bits_to_hold(uint64_t size) {
    return 64 - __builtin_clzll(size - 1);
}

/* Writes a formatted line to the system log. */
void system_log(const char *format, ...) __attribute__((format(printf, 1, 2)));

/*
 * Records of one type in a static array, for servers that cannot call malloc because it depends
 * on them. The array's pages take memory only once they are used.
 */
struct record_pool {
    char *records;
    size_t record_size;
    size_t capacity;
    size_t touched;
    size_t in_use;
    void *free_list; /* Linked through each free record's first word. */
};

#define RECORD_POOL(array)                                                                         \
    {.records = (char *)(array), .record_size = sizeof *(array), .capacity = COUNT_OF(array)}

/* A record whose contents are as it was last left, or NULL if all are in use. */
void *record_take(struct record_pool *pool);
void record_give_back(struct record_pool *pool, void *record);

/* log2 of an unused untyped's size, which is at most `at_most`. 0 if it is no such cap. */
unsigned untyped_size_bits(trona_cap untyped, unsigned at_most);

/* Stops a program that ends as soon as it starts from being restarted for ever. */
struct restart_limit {
    uint64_t started_at;
    unsigned short_runs;
};

/* Notes the end of a run, and tells whether there may be another. Logs it if not. */
bool restart_allowed(struct restart_limit *limit, const char *name, bool crashed);
