#include "observe.h"

struct node {
    int value;
    struct node *next;
};

static NOINLINE struct node *reverse(struct node *head) {
    struct node *reversed = NULL;
    while (head) {
        struct node *next = head->next;
        head->next = reversed;
        reversed = head;
        head = next;
        observe(reversed);
    }
    return reversed;
}

int main(void) {
    struct node third = {3, NULL};
    struct node second = {2, &third};
    struct node first = {1, &second};
    struct node *head = reverse(&first);
    observe(head);
    return head->value;
}
