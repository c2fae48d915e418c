#include "../internal.h"
#include <string.h>

/* Indexes into the IPC buffer's reserved area. */
enum {
    TIMEOUT = IPC_WORD_TIMEOUT - IPC_WORD_RESERVED,
    ENDPOINT_LIST = IPC_WORD_RECV_ANY_LIST - IPC_WORD_RESERVED,
    MINT_BADGES = IPC_WORD_MINT_BADGES - IPC_WORD_RESERVED,
};

/* What an IPC syscall does besides its first argument. */
struct exchange {
    const struct trona_msg *out;
    struct trona_msg *in;
    uint64_t *badge;
    uint64_t *source;
};

/* Init starts without an IPC buffer. If the page is taken, the program has mapped one itself. */
static struct trona_ipc_buffer *map_ipc_buffer(void) {
    trona_vspace_map_demand(CAP_SELF_VSPACE, IPC_BUFFER_VADDR,
                            VSPACE_FLAG_USER | VSPACE_FLAG_WRITABLE);
    trona_tcb_set_ipc_buffer(CAP_SELF_TCB, IPC_BUFFER_VADDR);
    return (void *)IPC_BUFFER_VADDR;
}

struct trona_ipc_context *trona_ipc_context(void) {
    if (!trona_thread_pointer())
        return NULL;
    struct trona_ipc_context *context = &trona_current_thread->ipc;
    if (!context->buffer)
        context->buffer = map_ipc_buffer();
    return context;
}

struct trona_ipc_buffer *trona_ipc_buffer(void) {
    struct trona_ipc_context *context = trona_ipc_context();
    return context ? context->buffer : NULL;
}

static inline __attribute__((always_inline)) int transfer(uint64_t syscall, uint64_t target,
                                                          struct exchange exchange) {
    static const struct trona_msg nothing;
    struct trona_ipc_context *context = trona_ipc_context();
    if (!context)
        return TRONA_BAD_ADDRESS;
    struct trona_ipc_buffer *buffer = context->buffer;
    const struct trona_msg *out = exchange.out ? exchange.out : &nothing;
    unsigned caps = exchange.out ? context->staged_caps : 0;
    context->staged_caps = 0;
    /* A role that the process lacks reads as 0. */
    if (target == 0)
        return TRONA_INVALID_CAPABILITY;
    if (out->length > MSG_MAX_LENGTH)
        return TRONA_TOO_LARGE;
    for (uint64_t word = MSG_REGISTER_WORDS; word < out->length; word++)
        buffer->msg.regs[word] = out->regs[word];

    struct trona_result result =
        trona_syscall(syscall, target, trona_msginfo(out->label, out->length, caps), out->regs[0],
                      out->regs[1], out->regs[2], out->regs[3]);
    if (result.error)
        return (int)result.error;
    if (exchange.in)
        *exchange.in = buffer->msg;
    if (exchange.badge)
        *exchange.badge = buffer->badge;
    return trona_unpack(result, exchange.source);
}

static void set_timeout(uint64_t timeout_ns) {
    struct trona_ipc_buffer *buffer = trona_ipc_buffer();
    if (buffer)
        buffer->reserved[TIMEOUT] = timeout_ns;
}

static int transfer_any(uint64_t syscall, const trona_cap *endpoints, size_t count,
                        struct exchange exchange) {
    struct trona_ipc_buffer *buffer = trona_ipc_buffer();
    if (count == 0 || count > RECV_ANY_MAX)
        return TRONA_INVALID_ARGUMENT;
    if (buffer)
        memcpy(&buffer->reserved[ENDPOINT_LIST], endpoints, count * sizeof *endpoints);
    return transfer(syscall, count, exchange);
}

int trona_send(trona_cap endpoint, const struct trona_msg *msg) {
    return transfer(SYS_SEND, endpoint, (struct exchange){.out = msg});
}

int trona_send_timed(trona_cap endpoint, const struct trona_msg *msg, uint64_t timeout_ns) {
    set_timeout(timeout_ns);
    return transfer(SYS_SEND_TIMED, endpoint, (struct exchange){.out = msg});
}

int trona_call(trona_cap endpoint, const struct trona_msg *request, struct trona_msg *reply) {
    return transfer(SYS_CALL, endpoint, (struct exchange){.out = request, .in = reply});
}

int trona_recv(trona_cap endpoint, struct trona_msg *msg, uint64_t *badge) {
    return transfer(SYS_RECV, endpoint, (struct exchange){.in = msg, .badge = badge});
}

int trona_recv_timed(trona_cap endpoint, uint64_t timeout_ns, struct trona_msg *msg,
                     uint64_t *badge) {
    set_timeout(timeout_ns);
    return transfer(SYS_RECV_TIMED, endpoint, (struct exchange){.in = msg, .badge = badge});
}

int trona_reply_recv(trona_cap endpoint, const struct trona_msg *reply, struct trona_msg *msg,
                     uint64_t *badge) {
    return transfer(SYS_REPLY_RECV, endpoint, (struct exchange){reply, msg, badge, NULL});
}

int trona_recv_any(const trona_cap *endpoints, size_t count, struct trona_msg *msg, uint64_t *badge,
                   uint64_t *source) {
    return transfer_any(SYS_RECV_ANY, endpoints, count,
                        (struct exchange){NULL, msg, badge, source});
}

int trona_recv_any_timed(const trona_cap *endpoints, size_t count, uint64_t timeout_ns,
                         struct trona_msg *msg, uint64_t *badge, uint64_t *source) {
    set_timeout(timeout_ns);
    return transfer_any(SYS_RECV_ANY_TIMED, endpoints, count,
                        (struct exchange){NULL, msg, badge, source});
}

int trona_reply_recv_any(const trona_cap *endpoints, size_t count, const struct trona_msg *reply,
                         struct trona_msg *msg, uint64_t *badge, uint64_t *source) {
    return transfer_any(SYS_REPLY_RECV_ANY, endpoints, count,
                        (struct exchange){reply, msg, badge, source});
}

int trona_reply_recv_any_timed(const trona_cap *endpoints, size_t count, uint64_t timeout_ns,
                               const struct trona_msg *reply, struct trona_msg *msg,
                               uint64_t *badge, uint64_t *source) {
    set_timeout(timeout_ns);
    return transfer_any(SYS_REPLY_RECV_ANY_TIMED, endpoints, count,
                        (struct exchange){reply, msg, badge, source});
}

static int stage(uint64_t cap_and_mode, uint64_t badge) {
    struct trona_ipc_context *context = trona_ipc_context();
    if (!context)
        return TRONA_BAD_ADDRESS;
    if (context->staged_caps == MSG_MAX_CAPS)
        return TRONA_TOO_LARGE;
    if (cap_and_mode & IPC_CAP_MINT)
        context->buffer->reserved[MINT_BADGES + context->staged_caps] = badge;
    context->buffer->caps[context->staged_caps++] = cap_and_mode;
    return TRONA_OK;
}

int trona_stage_cap(trona_cap cap) {
    return stage(cap, 0);
}

int trona_stage_moved_cap(trona_cap cap) {
    return stage(cap | IPC_CAP_MOVE, 0);
}

int trona_stage_badged_cap(trona_cap cap, uint64_t badge) {
    return stage(cap | IPC_CAP_MINT, badge);
}

void trona_set_receive_slot(trona_cap cnode, uint64_t index, uint64_t depth) {
    struct trona_ipc_buffer *buffer = trona_ipc_buffer();
    if (!buffer)
        return;
    buffer->receive_cnode = cnode;
    buffer->receive_index = index;
    buffer->receive_depth = depth;
}

trona_cap trona_received_cap(unsigned position) {
    struct trona_ipc_buffer *buffer = trona_ipc_buffer();
    return buffer && position < MSG_MAX_CAPS ? buffer->caps[position] : 0;
}

int trona_signal(trona_cap notification, uint64_t bits) {
    return trona_unpack(trona_syscall(SYS_SIGNAL, notification, bits, 0, 0, 0, 0), NULL);
}

int trona_wait(trona_cap notification, uint64_t *bits) {
    return trona_unpack(trona_syscall(SYS_WAIT, notification, 0, 0, 0, 0, 0), bits);
}

int trona_poll(trona_cap notification, uint64_t *bits) {
    return trona_unpack(trona_syscall(SYS_POLL, notification, 0, 0, 0, 0, 0), bits);
}

int trona_notification_return(void *frame) {
    return trona_unpack(trona_syscall(SYS_NOTIF_RETURN, (uint64_t)frame, 0, 0, 0, 0, 0), NULL);
}
