#include "check.h"
#include <assert.h>

static struct {
    unsigned char *bytes;
    size_t size;
} blocks[400];

static size_t random_size(void) {
    uint64_t bits = next_random();
    return 1 + (bits >> 16) % (bits % 97 == 0 ? 600000 : bits % 7 == 0 ? 9000 : 200);
}

/* Each block carries its own number at both ends and in between, so overlaps show. */
static void mark(size_t index, int verify, size_t limit) {
    size_t size = blocks[index].size;
    for (size_t at = 0; at < size + size / 16; at += 1 + size / 16) {
        size_t offset = at < size ? at : size - 1;
        if (!verify)
            blocks[index].bytes[offset] = index;
        else if (offset < limit)
            assert(blocks[index].bytes[offset] == (unsigned char)index);
    }
}

static void replace(size_t index) {
    size_t size = random_size(), alignment = 16;
    unsigned kind = next_random() % 4;
    mark(index, 1, SIZE_MAX);
    if (kind == 0) {
        blocks[index].bytes = realloc(blocks[index].bytes, size);
        mark(index, 1, size);
    } else {
        free(blocks[index].bytes);
        alignment <<= kind == 1 ? next_random() % 10 : 0;
        blocks[index].bytes = kind == 1   ? aligned_alloc(alignment, size)
                              : kind == 2 ? calloc(size, 1)
                                          : malloc(size);
        assert(kind != 2 || (blocks[index].bytes[0] | blocks[index].bytes[size - 1]) == 0);
    }
    assert(blocks[index].bytes && (uintptr_t)blocks[index].bytes % alignment == 0);
    blocks[index].size = size;
    mark(index, 0, 0);
}

int main(void) {
    for (int round = 0; round < 8000; round++)
        replace(next_random() % COUNT(blocks));
    for (size_t index = 0; index < COUNT(blocks); index++) {
        mark(index, 1, SIZE_MAX);
        free(blocks[index].bytes);
    }
    void *block = malloc(0);
    SHOW(block != NULL);
    SHOW_ERRNO(malloc(SIZE_MAX));
    SHOW_ERRNO(calloc(SIZE_MAX / 2, 4));
    SHOW_ERRNO(realloc(block, SIZE_MAX - 8));
    SHOW(realloc(block, 0));
    SHOW(posix_memalign(&block, 24, 8));
    SHOW(posix_memalign(&block, 1 << 20, 8) + (uintptr_t)block % (1 << 20));
    free(block);
}
