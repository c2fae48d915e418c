/* Strings, a byte at a time: splitting, hashing, comparing, copying and searching. */
#include "workload.h"

enum { TEXT = 1 << 18, BUCKETS = 1 << 14 };

static char text[TEXT + 1], words[BUCKETS][12];
static uint32_t counts[BUCKETS];

NOINLINE static int compare(const char *a, const char *b) {
    while (*a && *a == *b)
        a++, b++;
    return *a - *b;
}

NOINLINE static void count_word(const char *word) {
    uint32_t hash = 2166136261u;
    for (const char *c = word; *c; c++)
        hash = (hash ^ *c) * 16777619u;
    while (words[hash % BUCKETS][0] && compare(words[hash % BUCKETS], word))
        hash++;
    if (counts[hash % BUCKETS]++)
        return;
    for (char *copy = words[hash % BUCKETS]; (*copy++ = *word++);) {
    }
}

NOINLINE static uint64_t occurrences(const char *needle) {
    uint64_t found = 0;
    for (const char *start = text; *start; start++) {
        size_t matched = 0;
        while (needle[matched] && needle[matched] == start[matched])
            matched++;
        found += !needle[matched];
    }
    return found;
}

uint64_t workload(void) {
    uint64_t seed = 1, sum = 0;
    for (int at = 0; at < TEXT - 16; text[at++] = ' ') {
        for (uint32_t word = next_random(&seed) % 5000 * 7919 + 1; word; word /= 26) {
            text[at++] = 'a' + word % 26;
        }
    }
    for (int round = 0; round < SIZE * 5; round++) {
        char word[12], *end = word;
        for (const char *c = text; *c; c++) {
            if (*c != ' ') {
                *end++ = *c;
            } else {
                *end = 0;
                count_word(end = word);
            }
        }
        sum += occurrences((char[]){'a' + round % 26, 'b', 'c', 0});
    }
    for (int i = 0; i < BUCKETS; i++)
        sum = sum * 31 + counts[i];
    return sum;
}
