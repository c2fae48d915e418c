/* The program that the debugger is timed on. */
#include <stdint.h>
#include <stdio.h>

struct account {
    char owner[16];
    uint64_t balance;
    struct account *next;
};

/* The benchmark defines ROUNDS. A round is 9 instructions on x86-64 at -O0. */
volatile uint64_t rounds = ROUNDS;

static uint64_t spin(void) {
    uint64_t sum = 0;
    for (uint64_t left = rounds; left != 0; left--)
        sum += left;
    return sum; /* summed */
}

static void never_called(void) {
    puts("unreachable"); /* unhit */
}

static void deposit(struct account *account, int amount) {
    int history[8] = {amount};
    for (int day = 1; day < 1000; day++) {
        history[day % 8] = day; /* step */
        account->balance += history[0];
    }
}

int main(void) {
    struct account second = {"Grace", 2, NULL}; /* first */
    struct account first = {"Ada", 1, &second};
    deposit(&first, 5);
    uint64_t sum = spin(); /* call */
    if (sum == 1)          /* after */
        never_called();
    return 0;
}
