/* Gets the bell at second hand. */
#include "../bell.h"
#include <stdio.h>
#include <trona.h>

static trona_cap bell;

static int handle(struct trona_request *request) {
    if (request->msg.label == BELL_KEEP)
        bell = trona_keep_cap(request, 0);
    else if (request->msg.label == BELL_RING)
        printf("deputy: ringing gives %s\n", trona_error_name(trona_signal(bell, 2)));
    else
        return TRONA_INVALID_OPERATION;
    return TRONA_OK;
}

int main(void) {
    return trona_serve(&(struct trona_server){.handle = handle});
}
