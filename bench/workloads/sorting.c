/* Everyday code: sorting, a hash table and a search tree. It is also built at -O0, as F5 does. */
#include "workload.h"

enum { COUNT = 1 << 15, BUCKETS = 2 * COUNT };

static int numbers[COUNT], buckets[BUCKETS];
static struct tree {
    struct tree *left, *right;
    int key;
} trees[COUNT];

static void swap(int *a, int *b) {
    int saved = *a;
    *a = *b;
    *b = saved;
}

static void sort(int *items, int count) {
    if (count < 2)
        return;
    int pivot = items[count / 2], low = 0, high = count - 1;
    while (low <= high) {
        while (items[low] < pivot)
            low++;
        while (items[high] > pivot)
            high--;
        if (low <= high)
            swap(&items[low++], &items[high--]);
    }
    sort(items, high + 1);
    sort(items + low, count - low);
}

static int remember(int key) {
    uint32_t at = key * 2654435761u >> 16;
    while (buckets[at] && buckets[at] != key)
        at = (at + 1) % BUCKETS;
    buckets[at] = key;
    return at;
}

static struct tree *insert(struct tree *root, struct tree *node) {
    if (!root)
        return node;
    if (node->key < root->key)
        root->left = insert(root->left, node);
    else
        root->right = insert(root->right, node);
    return root;
}

uint64_t workload(void) {
    uint64_t seed = 1, sum = 0;
    for (int round = 0; round < SIZE * 2; round++) {
        struct tree *root = 0;
        for (int i = 0; i < BUCKETS; i++)
            buckets[i] = 0;
        for (int i = 0; i < COUNT; i++) {
            numbers[i] = next_random(&seed);
            sum += remember(numbers[i]);
            trees[i] = (struct tree){.key = numbers[i]};
            if (i % 4 == 0)
                root = insert(root, &trees[i]);
        }
        sort(numbers, COUNT);
        for (int i = 0; i < COUNT; i++)
            sum = sum * 31 + numbers[i];
    }
    return sum;
}
