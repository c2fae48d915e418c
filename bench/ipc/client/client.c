/* Calls the server over and over. Each line of output counts the calls since the line before. */
#include <stdio.h>
#include <trona.h>

enum { LABEL = 1 << 12, CALLS = 3000000 };

int main(void) {
    trona_cap server = trona_require("server:echo");
    for (int batch = 0; batch < 2; batch++) {
        for (int call = 0; call < CALLS; call++) {
            if (trona_syscall(SYS_CALL, server, LABEL, 0, 0, 0, 0).error != TRONA_OK)
                return 1;
        }
        printf("%s %d\n", batch == 0 ? "warm-up" : "round-trip", CALLS);
        fflush(stdout);
    }
    return 0;
}
