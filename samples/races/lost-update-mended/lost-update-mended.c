// The lost update, mended: a mutex makes each read, add and write one step.
#include <assert.h>
#include <stdio.h>
#include <trona.h>

enum { DEPOSITS = 100 };

static struct trona_mutex lock;
static int balance;

static void *deposit(void *unused) {
    (void)unused;
    for (int i = 0; i < DEPOSITS; i++) {
        trona_mutex_lock(&lock);
        int seen = balance;
        balance = seen + 1;
        trona_mutex_unlock(&lock);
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
