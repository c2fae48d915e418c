/* A meeting point: whoever calls first waits there until a second caller comes. */
#include <trona.h>

static trona_cap waiting;

static int handle(struct trona_request *request) {
    (void)request;
    if (!waiting) {
        int error = trona_save_caller(&waiting);
        return error == TRONA_OK ? TRONA_NO_REPLY : error;
    }
    waiting = 0;
    return TRONA_OK;
}

int main(void) {
    return trona_serve(&(struct trona_server){.handle = handle});
}
