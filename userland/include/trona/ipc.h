/** Messages, endpoints and notifications. */
#pragma once

#include <trona/types.h>

/** A message. The first four words travel in registers, which is the kernel's fast path. */
struct trona_msg {
    uint64_t label;    /**< In a request the operation, never 0. In a reply the error code. */
    uint64_t length;   /**< How many words of `regs` are in use. */
    uint64_t regs[32]; /**< MR0 to MR31. */
};

/** The page through which a thread and the kernel exchange what does not fit in registers. */
struct trona_ipc_buffer {
    struct trona_msg msg;
    uint64_t badge;          /**< The badge of the last message received. */
    uint64_t caps[4];        /**< Caps to send; after a receive, the slots that caps arrived in. */
    trona_cap receive_cnode; /**< Where caps arrive. With 0 they are dropped. */
    uint64_t receive_index;
    uint64_t receive_depth;
    uint64_t reserved[466]; /**< Timeout, RecvAny list, badges to mint, exec strings. */
};

/** A thread's IPC state. */
struct trona_ipc_context {
    struct trona_ipc_buffer *buffer;
    unsigned staged_caps; /**< How many caps the next message takes along. */
};

/** Makes a message from a label and up to 32 words: `TRONA_MSG(ADD, 2, 3)`. */
#define TRONA_MSG(message_label, ...)                                                              \
    ((struct trona_msg){                                                                           \
        .label = (message_label),                                                                  \
        .length = sizeof((uint64_t[]){0, __VA_ARGS__}) / sizeof(uint64_t) - 1,                     \
        .regs = {__VA_ARGS__},                                                                     \
    })

/** The `source` of a multi-endpoint receive that the bound notification ended. */
#define TRONA_SOURCE_NOTIFICATION UINT64_MAX

/** Packs a label, a length and a number of caps into the word that the IPC syscalls take. */
static inline uint64_t trona_msginfo(uint64_t label, uint64_t length, uint64_t caps) {
    return label << 12 | caps << 7 | (length & 0x7F);
}

/** The label in a msginfo word. */
static inline uint64_t trona_msginfo_label(uint64_t info) {
    return info >> 12 & UINT64_C(0xFFFFFFFFFF);
}

/** The length in a msginfo word. */
static inline uint64_t trona_msginfo_length(uint64_t info) {
    return info & 0x7F;
}

/** The number of caps in a msginfo word. */
static inline uint64_t trona_msginfo_caps(uint64_t info) {
    return info >> 7 & 0x1F;
}

/** The calling thread's IPC context. A thread with no TLS base has none, and its IPC fails. */
struct trona_ipc_context *trona_ipc_context(void);

/** The calling thread's IPC buffer, or NULL. */
struct trona_ipc_buffer *trona_ipc_buffer(void);

/** Sends `msg` and waits until a receiver takes it. Needs SEND. Also answers a saved caller. */
int trona_send(trona_cap endpoint, const struct trona_msg *msg);

/** Like trona_send, but gives TRONA_TIMEOUT after `timeout_ns`. */
int trona_send_timed(trona_cap endpoint, const struct trona_msg *msg, uint64_t timeout_ns);

/**
 * Sends `request` and waits for the reply, which may overwrite it. Needs CALL.
 * TRONA_CANCELLED if the server died or went on without answering.
 */
int trona_call(trona_cap endpoint, const struct trona_msg *request, struct trona_msg *reply);

/** Calls a server that labels its replies with an error code, and returns that code. */
int trona_request(trona_cap endpoint, struct trona_msg *msg);

/**
 * Waits for a message. Needs RECV. A caller that is still unanswered is abandoned.
 * Label 0 with length 0 means that the bound notification fired; `badge` then holds its bits.
 */
int trona_recv(trona_cap endpoint, struct trona_msg *msg, uint64_t *badge);

/** Like trona_recv, but gives TRONA_TIMEOUT after `timeout_ns`. */
int trona_recv_timed(trona_cap endpoint, uint64_t timeout_ns, struct trona_msg *msg,
                     uint64_t *badge);

/** Answers the last caller, if there is one, and waits for the next message. Needs RECV. */
int trona_reply_recv(trona_cap endpoint, const struct trona_msg *reply, struct trona_msg *msg,
                     uint64_t *badge);

/** Waits on 1 to 32 endpoints. `source` is an index into them, or TRONA_SOURCE_NOTIFICATION. */
int trona_recv_any(const trona_cap *endpoints, size_t count, struct trona_msg *msg, uint64_t *badge,
                   uint64_t *source);

/** Like trona_recv_any, but gives TRONA_TIMEOUT after `timeout_ns`. */
int trona_recv_any_timed(const trona_cap *endpoints, size_t count, uint64_t timeout_ns,
                         struct trona_msg *msg, uint64_t *badge, uint64_t *source);

/** Answers the last caller, then acts as trona_recv_any. */
int trona_reply_recv_any(const trona_cap *endpoints, size_t count, const struct trona_msg *reply,
                         struct trona_msg *msg, uint64_t *badge, uint64_t *source);

/** Answers the last caller, then acts as trona_recv_any_timed. */
int trona_reply_recv_any_timed(const trona_cap *endpoints, size_t count, uint64_t timeout_ns,
                               const struct trona_msg *reply, struct trona_msg *msg,
                               uint64_t *badge, uint64_t *source);

/** Puts off the answer to the last caller: moves the right to reply into a new slot. */
int trona_save_caller(trona_cap *caller);

/** Answers a caller that trona_save_caller saved, and frees its slot. */
int trona_reply_to(trona_cap caller, const struct trona_msg *reply);

/** Adds a copy of `cap`, which needs GRANT, to the next message. At most four fit. */
int trona_stage_cap(trona_cap cap);

/** Like trona_stage_cap, but the cap leaves the sender's slot. */
int trona_stage_moved_cap(trona_cap cap);

/** Like trona_stage_cap, but the endpoint or notification arrives badged, with SEND and CALL. */
int trona_stage_badged_cap(trona_cap cap, uint64_t badge);

/** Has caps arrive in the empty slots from `index` on. A `cnode` of 0 drops them instead. */
void trona_set_receive_slot(trona_cap cnode, uint64_t index, uint64_t depth);

/** The slot in which cap `position` (0 to 3) of the last message arrived, or 0. */
trona_cap trona_received_cap(unsigned position);

/** Like trona_request, for a reply that carries a cap: `cap` is the new slot that holds it. */
int trona_request_cap(trona_cap endpoint, struct trona_msg *msg, trona_cap *cap);

/** Appends a length word and then `length` packed bytes. TRONA_TOO_LARGE if they do not fit. */
int trona_msg_put_bytes(struct trona_msg *msg, const void *bytes, size_t length);

/** Appends a string, without its terminator, as trona_msg_put_bytes does. */
int trona_msg_put_string(struct trona_msg *msg, const char *text);

/** The bytes whose length word is `regs[index]`, or NULL if they run past the message's end. */
const void *trona_msg_bytes(const struct trona_msg *msg, size_t index, size_t *length);

/**
 * Copies the string whose length word is `regs[index]` to `text` and terminates it.
 * TRONA_INVALID_ARGUMENT if it is malformed, holds a NUL or needs more than `capacity` bytes.
 */
int trona_msg_get_string(const struct trona_msg *msg, size_t index, char *text, size_t capacity);

/** ORs `bits` and the cap's badge into a notification. Needs SEND. Never blocks. */
int trona_signal(trona_cap notification, uint64_t bits);

/** Waits until a notification has bits set, and takes them. Needs RECV. */
int trona_wait(trona_cap notification, uint64_t *bits);

/** Takes a notification's bits, which may be 0, without waiting. Needs RECV. */
int trona_poll(trona_cap notification, uint64_t *bits);

/** Leaves a notification dispatcher and resumes the Call. Returns only on error. */
int trona_notification_return(void *frame);
