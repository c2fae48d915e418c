/* The conventions of the servers' protocols: error codes as labels, strings, deferred replies. */
#include "../internal.h"
#include <string.h>

int trona_request(trona_cap endpoint, struct trona_msg *msg) {
    int error = trona_call(endpoint, msg, msg);
    return error ? error : (int)msg->label;
}

int trona_request_word(trona_cap endpoint, struct trona_msg *msg, uint64_t *word) {
    int error = trona_request(endpoint, msg);
    if (!error && word)
        *word = msg->regs[0];
    return error;
}

int trona_request_caps(trona_cap endpoint, struct trona_msg *msg, unsigned count,
                       trona_cap *first) {
    struct trona_ipc_context *context = trona_ipc_context();
    if (!context)
        return TRONA_BAD_ADDRESS;
    trona_cap slots = trona_slot_alloc_run(count);
    if (!slots) {
        context->staged_caps = 0;
        return TRONA_OUT_OF_MEMORY;
    }

    struct trona_ipc_buffer *buffer = context->buffer;
    uint64_t before[] = {buffer->receive_cnode, buffer->receive_index, buffer->receive_depth};
    trona_set_receive_slot(CAP_SELF_CSPACE, slots, 0);
    int error = trona_request(endpoint, msg);
    trona_set_receive_slot(before[0], before[1], before[2]);
    if (!error && !buffer->caps[count - 1])
        error = TRONA_INVALID_CAPABILITY;

    if (!error && first) {
        *first = slots;
        return TRONA_OK;
    }
    for (unsigned position = 0; position < count; position++)
        trona_cap_release(slots + position);
    return error;
}

int trona_request_cap(trona_cap endpoint, struct trona_msg *msg, trona_cap *cap) {
    return trona_request_caps(endpoint, msg, 1, cap);
}

int trona_save_caller(trona_cap *caller) {
    trona_cap slot = trona_slot_alloc();
    if (!slot)
        return TRONA_OUT_OF_MEMORY;
    int error = trona_cnode_save_caller(CAP_SELF_CSPACE, slot);
    if (error)
        trona_slot_free(slot);
    else
        *caller = slot;
    return error;
}

int trona_reply_to(trona_cap caller, const struct trona_msg *reply) {
    int error = trona_send(caller, reply);
    /* Sending uses the cap up. If that failed, deleting it abandons the caller. */
    trona_cap_release(caller);
    return error;
}

int trona_msg_put_bytes(struct trona_msg *msg, const void *bytes, size_t length) {
    if (msg->length >= MSG_MAX_LENGTH ||
        length > (MSG_MAX_LENGTH - msg->length - 1) * sizeof(uint64_t))
        return TRONA_TOO_LARGE;
    uint64_t *words = &msg->regs[msg->length];
    size_t count = (length + sizeof(uint64_t) - 1) / sizeof(uint64_t);
    words[count] = 0;
    words[0] = length;
    memcpy(&words[1], bytes, length);
    msg->length += 1 + count;
    return TRONA_OK;
}

int trona_msg_put_string(struct trona_msg *msg, const char *text) {
    return trona_msg_put_bytes(msg, text, strlen(text));
}

const void *trona_msg_bytes(const struct trona_msg *msg, size_t index, size_t *length) {
    if (msg->length > MSG_MAX_LENGTH || index >= msg->length ||
        msg->regs[index] > (msg->length - index - 1) * sizeof(uint64_t))
        return NULL;
    if (length)
        *length = msg->regs[index];
    return &msg->regs[index + 1];
}

int trona_msg_get_string(const struct trona_msg *msg, size_t index, char *text, size_t capacity) {
    size_t length;
    const char *bytes = trona_msg_bytes(msg, index, &length);
    if (!bytes || length >= capacity || memchr(bytes, '\0', length))
        return TRONA_INVALID_ARGUMENT;
    memcpy(text, bytes, length);
    text[length] = '\0';
    return TRONA_OK;
}
