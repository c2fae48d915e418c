/* A server: receives a request, works out the reply, sends it, and waits for the next. */
#include "../echo.h"
#include <ctype.h>
#include <stdio.h>
#include <trona.h>

struct history {
    unsigned requests;
    uint64_t last_client; /* A badge: the kernel vouches for it. */
    char last_text[ECHO_MAX_TEXT];
};

static struct history history;

static struct trona_msg shout(struct history *seen, const struct trona_msg *request) {
    if (trona_msg_get_string(request, 0, seen->last_text, sizeof seen->last_text) != TRONA_OK)
        return TRONA_MSG(TRONA_INVALID_ARGUMENT);
    seen->requests++;
    printf("server: got \"%s\"\n", seen->last_text);

    char loud[ECHO_MAX_TEXT] = "";
    for (size_t i = 0; seen->last_text[i] != '\0'; i++)
        loud[i] = toupper((unsigned char)seen->last_text[i]);

    struct trona_msg reply = TRONA_MSG(TRONA_OK, seen->requests);
    trona_msg_put_string(&reply, loud);
    return reply;
}

int main(void) {
    trona_cap endpoint = trona_service_ep();
    trona_ready();

    struct trona_msg request;
    int error = trona_recv(endpoint, &request, &history.last_client);
    while (error == TRONA_OK) {
        struct trona_msg reply = TRONA_MSG(TRONA_INVALID_OPERATION);
        if (request.label == ECHO_SHOUT)
            reply = shout(&history, &request);
        error = trona_reply_recv(endpoint, &reply, &request, &history.last_client);
    }
    return error;
}
