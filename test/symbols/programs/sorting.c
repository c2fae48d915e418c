#include "observe.h"

static int partition(int *items, int low, int high) {
    int pivot = items[high];
    int split = low;
    for (int index = low; index <= high; index++) {
        if (items[index] > pivot)
            continue;
        int kept = items[split];
        items[split++] = items[index];
        items[index] = kept;
    }
    observe(items);
    return split - 1;
}

static void sort(int *items, int low, int high) {
    if (low >= high)
        return;
    int split = partition(items, low, high);
    sort(items, low, split - 1);
    sort(items, split + 1, high);
}

int main(void) {
    int items[] = {opaque(9), 2, 7, 4};
    sort(items, 0, 3);
    observe(items);
    return items[0];
}
