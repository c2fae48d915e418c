#include "../internal.h"

/* In fork.S: saves the registers and calls trona_fork_request. It returns in both processes. */
int trona_fork_point(uint64_t *pid);

int trona_fork_request(uint64_t *pid, uint64_t child_sp, uint64_t child_ip) {
    return trona_request_word(trona_procmgr_ep(),
                              &TRONA_MSG(PM_FORK, child_sp, child_ip, trona_thread_pointer()), pid);
}

int trona_fork(uint32_t *pid) {
    uint64_t child = 0;
    int error = trona_fork_point(&child);
    if (error)
        return error;
    if (child == 0) {
        trona_slots_after_fork();
        trona_objects_after_fork();
        trona_threads_after_fork();
    }
    if (pid)
        *pid = child;
    return TRONA_OK;
}
