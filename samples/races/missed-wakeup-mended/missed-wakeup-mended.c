// The missed wake-up, mended: a player sleeps on the word that it looked at. The kernel looks again
// as it puts the thread to sleep, and refuses if the ball has been passed meanwhile.
#include <stdio.h>
#include <trona.h>

enum { RALLY = 20 };
enum { LEFT, RIGHT };

static _Atomic uint32_t holder = LEFT;

static void play(uint32_t me, uint32_t other) {
    for (int i = 0; i < RALLY; i++) {
        while (holder != me)
            trona_futex_wait((uint32_t *)&holder, other);
        holder = other;
        trona_futex_wake((uint32_t *)&holder, 1);
    }
}

static void *opponent(void *unused) {
    (void)unused;
    play(RIGHT, LEFT);
    return NULL;
}

int main(void) {
    struct trona_thread *right;
    trona_thread_create(&right, &(struct trona_thread_options){.name = "right"}, opponent, NULL);
    play(LEFT, RIGHT);
    trona_thread_join(right, NULL);
    printf("returned the ball %d times\n", RALLY);
    return 0;
}
