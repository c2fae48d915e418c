#include "../internal.h"
#include <trona/watch.h>

int trona_watch(trona_cap notification) {
    trona_stage_cap(notification);
    return trona_request(trona_procmgr_ep(), &TRONA_MSG(PM_WATCH));
}

int trona_next_process_event(struct trona_process_event *event) {
    struct trona_msg msg = {.label = PM_NEXT_EVENT};
    int error = trona_request(trona_procmgr_ep(), &msg);
    if (!error)
        *event = (struct trona_process_event){msg.regs[0], msg.regs[1], msg.regs[2]};
    return error;
}

int trona_next_file_mapping(struct trona_file_mapping *mapping) {
    struct trona_msg msg = {.label = MM_NEXT_FILE_MAPPING};
    trona_cap memory;
    int error = trona_request_cap(trona_mmsrv_ep(), &msg, &memory);
    if (!error)
        *mapping =
            (struct trona_file_mapping){msg.regs[0], msg.regs[1], msg.regs[2], msg.regs[3], memory};
    return error;
}

int trona_finish_file_mapping(const struct trona_file_mapping *mapping, int error) {
    trona_cap_release(mapping->memory);
    return trona_request(trona_mmsrv_ep(), &TRONA_MSG(MM_FINISH_FILE_MAPPING, error));
}
