#include "protocol.h"
#include <trona.h>

static uint64_t total;

/* Called for each request. What it returns becomes the reply's label. */
static int handle(struct trona_request *request) {
    switch (request->msg.label) {
    case COUNTER_ADD:
        total += request->msg.regs[0];
        return trona_reply_word(request, total);
    default:
        return TRONA_INVALID_OPERATION;
    }
}

int main(void) {
    return trona_serve(&(struct trona_server){.handle = handle});
}
