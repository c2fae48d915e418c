/* The IPC buffer and messages. */
#pragma once

#include "syscall.h"

struct ipc_buffer {
    union {
        struct {
            word label, length, mr[32], badge, caps[4];
            word receive_cnode, receive_index, receive_depth;
            union {
                word reserved[466];
                struct {
                    word timeout, endpoints[32], mint_badges[4];
                };
            };
        };
        word words[512];
        uint8_t bytes[4096];
    };
};

/** The buffer of the thread that runs the case. */
#define ipc ((volatile struct ipc_buffer *)IPC_BUFFER_VADDR)

#define INFO_WITH_CAPS(label, length, caps) ((word)(label) << 12 | (caps) << 7 | (length))
#define INFO(label, length) INFO_WITH_CAPS(label, length, 0)

static inline void receive_caps_at(volatile struct ipc_buffer *buffer, cap cnode, word index) {
    buffer->receive_cnode = cnode;
    buffer->receive_index = index;
}

/** Turns the last caller into a reply cap. */
cap save_caller(void);
/** Answers the last caller without receiving again. */
#define reply(...) OK(sys(SYS_SEND, save_caller(), __VA_ARGS__))
/** Whether no message comes within two ticks. */
bool has_no_sender(cap endpoint);
