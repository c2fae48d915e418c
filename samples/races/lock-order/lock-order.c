// A transfer locks the account it takes from, then the one it pays into. Two in opposite directions
// can each get their first lock and wait for the other's. `kernite explore` finds the deadlock.
#include <stdio.h>
#include <trona.h>

enum { TRANSFERS = 50 };

struct account {
    struct trona_mutex lock;
    int balance;
};

static struct account alice = {.balance = 100};
static struct account bob = {.balance = 100};

static void transfer(struct account *from, struct account *to) {
    trona_mutex_lock(&from->lock);
    trona_mutex_lock(&to->lock);
    from->balance--;
    to->balance++;
    trona_mutex_unlock(&to->lock);
    trona_mutex_unlock(&from->lock);
}

static void *pay_back(void *unused) {
    (void)unused;
    for (int i = 0; i < TRANSFERS; i++)
        transfer(&bob, &alice);
    return NULL;
}

int main(void) {
    struct trona_thread *thread;
    trona_thread_create(&thread, &(struct trona_thread_options){.name = "bob"}, pay_back, NULL);
    for (int i = 0; i < TRANSFERS; i++)
        transfer(&alice, &bob);
    trona_thread_join(thread, NULL);
    printf("alice %d, bob %d\n", alice.balance, bob.balance);
    return 0;
}
