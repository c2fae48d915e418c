/* Both guests run this. The argument says how many seconds late the guest is. */
#include <stdio.h>
#include <stdlib.h>
#include <trona.h>

enum { MEET = 1 };

int main(int argc, char **argv) {
    trona_sleep(argc > 1 ? atoi(argv[1]) * TRONA_SECOND : 0);
    int error = trona_request(trona_require("server:meeting"), &TRONA_MSG(MEET));
    if (error == TRONA_OK)
        puts("we have met");
    return error;
}
