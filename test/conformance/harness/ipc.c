#include "harness.h"

cap save_caller(void) {
    cap slot = new_slot();
    OK(invoke(ROOT, CNODE_SAVE_CALLER, slot));
    return slot;
}

bool has_no_sender(cap endpoint) {
    ipc->timeout = 2 * MILLISECOND;
    return sys(SYS_RECV_TIMED, endpoint).error == TRONA_TIMEOUT;
}
