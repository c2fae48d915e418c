/* Lends a notification to the helper, and takes it back from everyone that it has reached. */
#include "../bell.h"
#include <stdio.h>
#include <trona.h>

static void have_both_ring(trona_cap bell) {
    trona_request(trona_require("helper:bell"), &TRONA_MSG(BELL_RING));
    trona_request(trona_require("deputy:bell"), &TRONA_MSG(BELL_RING));
    uint64_t bits;
    trona_poll(bell, &bits);
    printf("owner: heard bits %lu\n", bits);
}

int main(void) {
    trona_cap bell, loan = trona_slot_alloc();
    int error = trona_object_create(OBJ_NOTIFICATION, 0, &bell);
    if (error != TRONA_OK)
        return error;
    trona_debug_name(bell, "bell");

    /* Lending from a copy lets us revoke the loan and keep the bell. Without RECV, a borrower
       can ring it but not listen. */
    uint32_t rights = RIGHT_SEND | RIGHT_GRANT | RIGHT_REVOKE;
    trona_cnode_copy(CAP_SELF_CSPACE, bell, CAP_SELF_CSPACE, loan, rights);
    trona_stage_cap(loan);
    trona_request(trona_require("helper:bell"), &TRONA_MSG(BELL_KEEP));
    have_both_ring(bell);

    puts("owner: revoking the loan");
    trona_cnode_revoke(CAP_SELF_CSPACE, loan);
    have_both_ring(bell);
    return 0;
}
