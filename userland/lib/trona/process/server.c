#include "../internal.h"

/* Takes the caps that came with a request out of the IPC buffer, which handlers overwrite. */
static void note_caps(struct trona_request *request, struct trona_ipc_buffer *buffer) {
    for (unsigned position = 0; position < MSG_MAX_CAPS; position++)
        request->caps[position] = buffer->caps[position];
    buffer->receive_cnode = 0;
}

static void drop_caps(const struct trona_request *request) {
    for (unsigned position = 0; position < MSG_MAX_CAPS; position++) {
        if (request->caps[position])
            trona_cap_clear(request->caps[position]);
    }
}

static int dispatch(const struct trona_server *server, struct trona_request *request) {
    request->reply.length = 0;
    if (request->msg.label != 0)
        return server->handle(request);
    if (server->notified && request->msg.length == 0)
        server->notified(request->badge);
    /* A notification has no caller, so only a client that called with label 0 gets this. */
    return TRONA_INVALID_OPERATION;
}

static void check_deadline(const struct trona_server *server) {
    if (server->deadline && *server->deadline && trona_uptime() >= *server->deadline)
        server->expired();
}

/* Sends `reply`, unless it is NULL, and waits for a request or the deadline. */
static int receive(const struct trona_server *server, trona_cap endpoint,
                   const struct trona_msg *reply, struct trona_request *request) {
    struct trona_msg *msg = &request->msg;
    if (!server->deadline || !*server->deadline)
        return reply ? trona_reply_recv(endpoint, reply, msg, &request->badge)
                     : trona_recv(endpoint, msg, &request->badge);
    uint64_t now = trona_uptime();
    uint64_t timeout = *server->deadline > now ? *server->deadline - now : 1;
    return reply ? trona_reply_recv_any_timed(&endpoint, 1, timeout, reply, msg, &request->badge,
                                              NULL)
                 : trona_recv_timed(endpoint, timeout, msg, &request->badge);
}

int trona_serve(const struct trona_server *server) {
    trona_cap endpoint = server->endpoint ? server->endpoint : trona_service_ep();
    struct trona_ipc_context *context = trona_ipc_context();
    if (!endpoint || !context)
        return endpoint ? TRONA_BAD_ADDRESS : TRONA_INVALID_CAPABILITY;
    trona_cap window = trona_slot_alloc_run(MSG_MAX_CAPS);
    if (!window)
        return TRONA_OUT_OF_MEMORY;
    trona_ready();

    struct trona_request request = {0};
    int outcome = TRONA_NO_REPLY;
    for (;;) {
        bool replies_with_caps = outcome != TRONA_NO_REPLY && context->staged_caps > 0;
        trona_set_receive_slot(CAP_SELF_CSPACE, window, 0);
        request.reply.label = outcome;
        int error =
            receive(server, endpoint, outcome == TRONA_NO_REPLY ? NULL : &request.reply, &request);
        if (error == TRONA_OK) {
            note_caps(&request, context->buffer);
            check_deadline(server);
            outcome = dispatch(server, &request);
            drop_caps(&request);
        } else if (error == TRONA_INTERRUPTED || error == TRONA_TIMEOUT) {
            check_deadline(server);
            outcome = TRONA_NO_REPLY;
        } else if (replies_with_caps) {
            if (server->undelivered)
                server->undelivered();
            request.reply.length = 0;
            outcome = error;
        } else {
            trona_set_receive_slot(0, 0, 0);
            for (unsigned position = 0; position < MSG_MAX_CAPS; position++)
                trona_slot_free(window + position);
            return error;
        }
    }
}

trona_cap trona_keep_cap(struct trona_request *request, unsigned position) {
    if (position >= MSG_MAX_CAPS || !request->caps[position])
        return 0;
    trona_cap slot = trona_slot_alloc();
    if (slot && trona_cnode_move(CAP_SELF_CSPACE, request->caps[position], CAP_SELF_CSPACE, slot)) {
        trona_slot_free(slot);
        return 0;
    }
    if (slot)
        request->caps[position] = 0;
    return slot;
}

int trona_reply_word(struct trona_request *request, uint64_t word) {
    if (request->reply.length >= MSG_MAX_LENGTH)
        return TRONA_TOO_LARGE;
    request->reply.regs[request->reply.length++] = word;
    return TRONA_OK;
}
