// Two threads add to one balance. Each reads it, adds and writes it back, and nothing keeps the
// other from doing the same in between. `kernite explore` finds a schedule that loses a deposit.
#include <assert.h>
#include <stdio.h>
#include <trona.h>

enum { DEPOSITS = 100 };

static int balance;

static void *deposit(void *unused) {
    (void)unused;
    for (int i = 0; i < DEPOSITS; i++) {
        int seen = balance;
        balance = seen + 1;
    }
    return NULL;
}

int main(void) {
    struct trona_thread *teller;
    trona_thread_create(&teller, &(struct trona_thread_options){.name = "teller"}, deposit, NULL);
    deposit(NULL);
    trona_thread_join(teller, NULL);

    assert(balance == 2 * DEPOSITS);
    printf("balance %d\n", balance);
    return 0;
}
