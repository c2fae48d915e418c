/* Gives another process eight pages of memory out of two frames, by swapping them in and out. */
#include "protocol.h"
#include <stdio.h>
#include <trona.h>

enum { FRAMES = 2, NONE = -1 };

static trona_cap client_vspace;
static trona_cap frames; /* A memory object with a page for each frame. */
static int page_in_frame[FRAMES] = {NONE, NONE};
static char swap_space[AREA_PAGES][PAGE_SIZE];

static int adopt(struct trona_request *request) {
    client_vspace = trona_keep_cap(request, 0);
    return trona_tcb_set_fault_handler(request->caps[1], trona_service_ep());
}

static void swap_out(int frame) {
    int page = page_in_frame[frame];
    printf("pager: page %d out\n", page);
    trona_vspace_unmap(client_vspace, AREA_ADDRESS + page * PAGE_SIZE, 1);
    trona_mo_read(frames, frame * PAGE_SIZE, swap_space[page], PAGE_SIZE);
}

static int swap_in(int frame, int page) {
    printf("pager: page %d in\n", page);
    page_in_frame[frame] = page;
    trona_mo_write(frames, frame * PAGE_SIZE, swap_space[page], PAGE_SIZE);
    return trona_vspace_map_mo(client_vspace, frames, AREA_ADDRESS + page * PAGE_SIZE, frame, 1,
                               VSPACE_FLAG_USER | VSPACE_FLAG_WRITABLE);
}

static int handle_fault(uint64_t address) {
    static int oldest_frame;
    uint64_t page = (address - AREA_ADDRESS) / PAGE_SIZE;
    if (page >= AREA_PAGES)
        return TRONA_NO_REPLY; /* A reply would only make it fault again. */
    int frame = oldest_frame;
    oldest_frame = (oldest_frame + 1) % FRAMES;
    if (page_in_frame[frame] != NONE)
        swap_out(frame);
    return swap_in(frame, page);
}

static int handle(struct trona_request *request) {
    switch (request->msg.label) {
    case PAGER_ADOPT:
        return adopt(request);
    case FAULT_VM:
        return handle_fault(request->msg.regs[0]);
    default:
        return TRONA_INVALID_OPERATION;
    }
}

int main(void) {
    if (trona_object_create(OBJ_MEMORY_OBJECT, 1, &frames) ||
        trona_mo_commit(frames, 0, FRAMES, CAP_UNTYPED_START))
        return 1;
    return trona_serve(&(struct trona_server){.handle = handle});
}
