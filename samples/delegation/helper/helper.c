/* Borrows the bell, and passes it on to the deputy without asking the owner. */
#include "../bell.h"
#include <stdio.h>
#include <trona.h>

static trona_cap bell;

static int handle(struct trona_request *request) {
    switch (request->msg.label) {
    case BELL_KEEP:
        bell = trona_keep_cap(request, 0);
        trona_stage_cap(bell);
        return trona_request(trona_require("deputy:bell"), &TRONA_MSG(BELL_KEEP));
    case BELL_RING:
        printf("helper: ringing gives %s\n", trona_error_name(trona_signal(bell, 1)));
        return TRONA_OK;
    default:
        return TRONA_INVALID_OPERATION;
    }
}

int main(void) {
    return trona_serve(&(struct trona_server){.handle = handle});
}
