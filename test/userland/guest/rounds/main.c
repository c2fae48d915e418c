/* Spawns, forks, execs and exits, 1,000 times. After the first and the last it prints a mark. */
#include "../check.h"

static void exec_self(void) {
    trona_exec("/bin/rounds", (char *[]){"rounds", "exit", "now", NULL}, NULL);
}

int main(int argc, char **argv) {
    (void)argv;
    if (argc == 3)
        return 7;
    if (argc == 2)
        return in_child(exec_self) >> 8;

    for (int round = 1; round <= 1000; round++) {
        uint32_t pid;
        OK(trona_spawn("rounds", &(struct trona_spawn_options){(const char *[]){"fork", NULL}},
                       &pid));
        EQUAL(status_of(pid), 7 << 8);
        if (round == 1 || round == 1000) {
            settle();
            puts("mark");
        }
    }
}
