/* Indirect calls: an expression tree whose nodes evaluate themselves. */
#include "workload.h"

struct node {
    uint64_t (*evaluate)(const struct node *, uint64_t);
    const struct node *left, *right;
    uint64_t value;
};

#define LEFT node->left->evaluate(node->left, x)
#define RIGHT node->right->evaluate(node->right, x)
#define OPERATION(name, result)                                                                    \
    static uint64_t name(const struct node *node, uint64_t x) {                                    \
        return result;                                                                             \
    }

OPERATION(offset, x + node->value)
OPERATION(scale, x * node->value)
OPERATION(sum, LEFT + RIGHT)
OPERATION(difference, LEFT - RIGHT)
OPERATION(product, (LEFT | 1) * RIGHT)
OPERATION(mixture, LEFT ^ (RIGHT >> 3))

static struct node nodes[255];

uint64_t workload(void) {
    static uint64_t (*const inner[])(const struct node *, uint64_t) = {sum, difference, product,
                                                                       mixture};
    uint64_t seed = 1, total = 0;
    for (int i = 0; i < 255; i++) {
        uint32_t choice = next_random(&seed);
        if (i < 127)
            nodes[i] = (struct node){inner[choice % 4], &nodes[2 * i + 1], &nodes[2 * i + 2], 0};
        else
            nodes[i] = (struct node){choice % 2 ? offset : scale, 0, 0, choice};
    }
    for (uint64_t x = 0; x < SIZE * 15000ull; x++)
        total += nodes[0].evaluate(nodes, x);
    return total;
}
