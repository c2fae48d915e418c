/** The library also serves raw TCBs, which have neither thread-local storage nor an IPC buffer. */
#pragma once

#include <trona/ipc.h>
#include <trona/sync.h>

/** An address that tells the calling thread from all others, or NULL if it has no TLS. */
static inline void *current_thread(void) {
    return trona_ipc_context();
}
