/** qsort is a merge sort, as glibc's is, so programs that lean on its stability print the same. */
#include "../internal.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    size_t size;
    int (*compare)(const void *, const void *);
    int (*compare_with_context)(const void *, const void *, void *);
    void *context;
    /** Room for all the items, or NULL to merge in place. */
    char *scratch;
} sort_t;

static inline bool in_order(const sort_t *sort, const void *a, const void *b) {
    return (sort->compare ? sort->compare(a, b)
                          : sort->compare_with_context(a, b, sort->context)) <= 0;
}

static inline void copy_item(void *to, const void *from, size_t size) {
    if (size == sizeof(uint32_t))
        __builtin_memcpy(to, from, sizeof(uint32_t));
    else if (size == sizeof(uint64_t))
        __builtin_memcpy(to, from, sizeof(uint64_t));
    else
        memcpy(to, from, size);
}

static void merge_through_scratch(const sort_t *sort, char *start, char *middle, char *end) {
    size_t size = sort->size;
    char *left = start, *right = middle, *merged = sort->scratch;
    while (left < middle && right < end) {
        char **smaller = in_order(sort, left, right) ? &left : &right;
        copy_item(merged, *smaller, size);
        *smaller += size;
        merged += size;
    }
    // What remains of the right half is already in place.
    memmove(start + (merged - sort->scratch), left, middle - left);
    memcpy(start, sort->scratch, merged - sort->scratch);
}

static void reverse(char *start, char *end) {
    while (start < --end) {
        char byte = *start;
        *start++ = *end;
        *end = byte;
    }
}

/** Splits the left half, rotates the right half's smaller items before that cut, and recurses. */
static void merge_in_place(const sort_t *sort, char *start, char *middle, char *end) {
    if (start == middle || middle == end)
        return;
    size_t size = sort->size;
    char *pivot = start + (middle - start) / size / 2 * size;
    char *low = middle, *high = end;
    while (low < high) {
        char *probe = low + (high - low) / size / 2 * size;
        if (in_order(sort, pivot, probe))
            high = probe;
        else
            low = probe + size;
    }
    reverse(pivot, middle);
    reverse(middle, low);
    reverse(pivot, low);
    char *moved_pivot = pivot + (low - middle);
    merge_in_place(sort, start, pivot, moved_pivot);
    merge_in_place(sort, moved_pivot + size, low, end);
}

static void merge_sort(const sort_t *sort, char *items, size_t count) {
    size_t half = count / 2;
    char *middle = items + half * sort->size, *end = items + count * sort->size;
    if (half > 1)
        merge_sort(sort, items, half);
    if (count - half > 1)
        merge_sort(sort, middle, count - half);
    if (sort->scratch)
        merge_through_scratch(sort, items, middle, end);
    else
        merge_in_place(sort, items, middle, end);
}

static void sort_items(sort_t *sort, void *items, size_t count) {
    char small[1024];
    size_t bytes = count * sort->size;
    if (count < 2 || bytes == 0)
        return;
    int saved = errno;
    sort->scratch = bytes <= sizeof small ? small : malloc(bytes);
    errno = saved;
    merge_sort(sort, items, count);
    if (sort->scratch != small)
        free(sort->scratch);
}

PUBLIC void qsort(void *items, size_t count, size_t size,
                  int (*compare)(const void *, const void *)) {
    sort_items(&(sort_t){.size = size, .compare = compare}, items, count);
}

PUBLIC void qsort_r(void *items, size_t count, size_t size,
                    int (*compare)(const void *, const void *, void *), void *context) {
    sort_items(&(sort_t){.size = size, .compare_with_context = compare, .context = context}, items,
               count);
}

PUBLIC void *bsearch(const void *key, const void *items, size_t count, size_t size,
                     int (*compare)(const void *, const void *)) {
    size_t low = 0, high = count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        const char *item = (const char *)items + middle * size;
        int order = compare(key, item);
        if (order == 0)
            return (void *)item;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return NULL;
}
