// Two players pass a ball. Each looks whether it has the ball, and if not goes to sleep. A pass
// that comes between the look and the sleep wakes nobody. `kernite explore` finds a schedule that
// hangs.
#include <stdio.h>
#include <trona.h>

enum { RALLY = 20 };
enum { LEFT, RIGHT };

static _Atomic uint32_t holder = LEFT;
static uint32_t bell;

static void play(uint32_t me, uint32_t other) {
    for (int i = 0; i < RALLY; i++) {
        while (holder != me)
            trona_futex_wait(&bell, 0);
        holder = other;
        trona_futex_wake(&bell, 1);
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
