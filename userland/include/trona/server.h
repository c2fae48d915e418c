/** The loop at the heart of a server: receive a request, handle it, reply. */
#pragma once

#include <trona/ipc.h>

/** A request that is being handled. */
struct trona_request {
    struct trona_msg msg;   /**< What the client sent. Words past its length are 0. */
    uint64_t badge;         /**< Who sent it. For a badged service endpoint, the client's pid. */
    struct trona_msg reply; /**< Starts out empty. Its label becomes what the handler returns. */
    trona_cap caps[4];      /**< Caps that came along, or 0. Deleted unless they are kept. */
};

/** What a handler returns to send no reply now: see trona_save_caller. */
#define TRONA_NO_REPLY (-1)

/** A server. Only `handle` is required. */
struct trona_server {
    /** Where requests arrive; the service's own endpoint by default. */
    trona_cap endpoint;
    /** Handles a request. Returns the reply's label, an error code, or else TRONA_NO_REPLY. */
    int (*handle)(struct trona_request *request);
    /** Handles the bound notification. A client can imitate it, so take `bits` as a hint. */
    void (*notified)(uint64_t bits);
    /** Points to the uptime, in ns, at which `expired` is next due; to 0 while it is not. */
    const uint64_t *deadline;
    /** Handles the deadline, and moves or clears it. */
    void (*expired)(void);
    /** Undoes the last request, whose client had no room for the caps in the reply. */
    void (*undelivered)(void);
};

/**
 * Reports the service ready and serves requests, until the endpoint fails. Returns that error.
 * A cap staged by a handler goes out with the reply.
 */
int trona_serve(const struct trona_server *server);

/** Moves cap `position` of a request to a new slot, which it returns; 0 if none came. */
trona_cap trona_keep_cap(struct trona_request *request, unsigned position);

/** Appends a word to the reply. Returns TRONA_OK, so that a handler can return it. */
int trona_reply_word(struct trona_request *request, uint64_t word);
