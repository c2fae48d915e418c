/* Lends the server a buffer, with no more rights than it needs. */
#include <stdio.h>
#include <trona.h>

enum { GREET = 1 };

int main(void) {
    struct trona_bulk buffer;
    if (trona_bulk_create(&buffer, 4096) != TRONA_OK)
        return 1;

    trona_cap loan = trona_slot_alloc();
    trona_cnode_copy(CAP_SELF_CSPACE, buffer.cap, CAP_SELF_CSPACE, loan, RIGHT_READ | RIGHT_GRANT);
    trona_stage_cap(loan);
    if (trona_request(trona_require("server:greeter"), &TRONA_MSG(GREET)) != TRONA_OK) {
        puts("client: the server failed");
        return 1;
    }
    printf("client: %s\n", (char *)buffer.data);
    return 0;
}
