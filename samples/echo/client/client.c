/* A client: calls the echo server three times, and prints what comes back. */
#include "../echo.h"
#include <stdio.h>
#include <trona.h>

struct exchange {
    const char *sent;
    char received[ECHO_MAX_TEXT];
    unsigned number;
};

static int shout(trona_cap server, struct exchange *exchange) {
    struct trona_msg request = {.label = ECHO_SHOUT};
    trona_msg_put_string(&request, exchange->sent);

    struct trona_msg reply;
    int error = trona_call(server, &request, &reply);
    if (error != TRONA_OK)
        return error;
    if (reply.label != TRONA_OK)
        return reply.label;

    exchange->number = reply.regs[0];
    return trona_msg_get_string(&reply, 1, exchange->received, sizeof exchange->received);
}

int main(void) {
    trona_cap server = trona_require("server:echo");
    const char *words[] = {"hello", "microkernel", "goodbye"};

    for (int i = 0; i < 3; i++) {
        struct exchange exchange = {.sent = words[i]};
        int error = shout(server, &exchange);
        if (error != TRONA_OK) {
            printf("client: the call failed with %s\n", trona_error_name(error));
            return 1;
        }
        printf("client: reply %u is \"%s\"\n", exchange.number, exchange.received);
    }
    return 0;
}
