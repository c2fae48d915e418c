#include "../internal.h"
#include <string.h>

/* Both architectures allow unaligned access, so bytes move a word at a time from any address. */
typedef uint64_t __attribute__((may_alias, aligned(1))) word_t;

/* The loops are short on purpose: unrolled vector code takes the emulator longer to compile. */
#define PLAIN_LOOP _Pragma("clang loop vectorize(disable) unroll(disable)")

enum { WORD = sizeof(word_t), BLOCK = 4 * WORD };

static inline void copy_block(unsigned char *to, const unsigned char *from) {
    const word_t *source = (const word_t *)from;
    word_t a = source[0], b = source[1], c = source[2], d = source[3];
    word_t *target = (word_t *)to;
    target[0] = a;
    target[1] = b;
    target[2] = c;
    target[3] = d;
}

static inline void copy_upwards(unsigned char *to, const unsigned char *from, size_t size) {
    size_t done = 0;
    PLAIN_LOOP
    for (; size - done >= BLOCK; done += BLOCK)
        copy_block(to + done, from + done);
    PLAIN_LOOP
    for (; size - done >= WORD; done += WORD)
        *(word_t *)(to + done) = *(const word_t *)(from + done);
    PLAIN_LOOP
    for (; done < size; done++)
        to[done] = from[done];
}

static inline void copy_downwards(unsigned char *to, const unsigned char *from, size_t size) {
    PLAIN_LOOP
    for (; size >= BLOCK; size -= BLOCK)
        copy_block(to + size - BLOCK, from + size - BLOCK);
    PLAIN_LOOP
    for (; size >= WORD; size -= WORD)
        *(word_t *)(to + size - WORD) = *(const word_t *)(from + size - WORD);
    PLAIN_LOOP
    while (size--)
        to[size] = from[size];
}

PUBLIC void *memcpy(void *restrict to, const void *restrict from, size_t size) {
    copy_upwards(to, from, size);
    return to;
}

PUBLIC void *memmove(void *to, const void *from, size_t size) {
    if ((uintptr_t)to - (uintptr_t)from >= size)
        copy_upwards(to, from, size);
    else
        copy_downwards(to, from, size);
    return to;
}

PUBLIC void *memset(void *to, int byte, size_t size) {
    unsigned char *next = to;
    uint64_t pattern = (unsigned char)byte * 0x0101010101010101;
    PLAIN_LOOP
    for (; size >= BLOCK; size -= BLOCK, next += BLOCK) {
        word_t *words = (word_t *)next;
        words[0] = words[1] = words[2] = words[3] = pattern;
    }
    PLAIN_LOOP
    for (; size >= WORD; size -= WORD, next += WORD)
        *(word_t *)next = pattern;
    PLAIN_LOOP
    while (size--)
        *next++ = byte;
    return to;
}

PUBLIC int memcmp(const void *a, const void *b, size_t size) {
    const unsigned char *left = a, *right = b;
    size_t at = 0;
    while (size - at >= WORD && *(const word_t *)(left + at) == *(const word_t *)(right + at))
        at += WORD;
    for (; at < size; at++) {
        if (left[at] != right[at])
            return left[at] - right[at];
    }
    return 0;
}
PUBLIC_ALIAS(bcmp, memcmp);

PUBLIC void *memchr(const void *bytes, int byte, size_t size) {
    for (const unsigned char *next = bytes; size--; next++) {
        if (*next == (unsigned char)byte)
            return (void *)next;
    }
    return NULL;
}

PUBLIC void *memrchr(const void *bytes, int byte, size_t size) {
    const unsigned char *start = bytes;
    while (size--) {
        if (start[size] == (unsigned char)byte)
            return (void *)(start + size);
    }
    return NULL;
}

PUBLIC void *memmem(const void *bytes, size_t size, const void *needle, size_t needle_size) {
    for (const char *next = bytes; size >= needle_size; next++, size--) {
        if (memcmp(next, needle, needle_size) == 0)
            return (void *)next;
    }
    return NULL;
}

PUBLIC void *mempcpy(void *restrict to, const void *restrict from, size_t size) {
    return (char *)memcpy(to, from, size) + size;
}

PUBLIC void *memccpy(void *restrict to, const void *restrict from, int byte, size_t size) {
    const char *found = memchr(from, byte, size);
    size_t length = found ? (size_t)(found - (const char *)from) + 1 : size;
    memcpy(to, from, length);
    return found ? (char *)to + length : NULL;
}

PUBLIC void bcopy(const void *from, void *to, size_t size) {
    memmove(to, from, size);
}

PUBLIC void bzero(void *bytes, size_t size) {
    memset(bytes, 0, size);
}
PUBLIC_ALIAS(explicit_bzero, bzero);
