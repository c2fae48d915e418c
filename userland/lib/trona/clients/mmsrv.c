#include "../internal.h"
#include <string.h>

static bool can_ask_mmsrv(void) {
    return trona_mmsrv_ep() && trona_thread_pointer();
}

static int request_address(struct trona_msg *msg, void **address) {
    int error = trona_request(trona_mmsrv_ep(), msg);
    if (!error && address)
        *address = (void *)msg->regs[0];
    return error;
}

int trona_mmap(void *hint, size_t bytes, unsigned prot, unsigned flags, void **address) {
    if (can_ask_mmsrv())
        return request_address(&TRONA_MSG(MM_MMAP, (uint64_t)hint, bytes, prot, flags), address);
    if (flags & MEMORY_FIXED)
        return TRONA_NOT_SUPPORTED;
    return trona_local_map(bytes, prot, flags & MEMORY_LAZY || prot == 0, address);
}

int trona_mmap_file(void *hint, size_t bytes, unsigned prot, unsigned flags, int fd,
                    uint64_t offset, void **address) {
    return request_address(&TRONA_MSG(MM_FILE_MMAP, fd, offset, bytes, prot, flags, (uint64_t)hint),
                           address);
}

int trona_munmap(void *address, size_t bytes) {
    if (!can_ask_mmsrv() || trona_is_local(address))
        return trona_local_unmap(address, bytes);
    return trona_request(trona_mmsrv_ep(), &TRONA_MSG(MM_MUNMAP, (uint64_t)address, bytes));
}

int trona_mprotect(void *address, size_t bytes, unsigned prot) {
    if (!can_ask_mmsrv() || trona_is_local(address))
        return trona_vspace_protect_range(CAP_SELF_VSPACE, (uint64_t)address, trona_pages(bytes),
                                          trona_map_flags(prot));
    return trona_request(trona_mmsrv_ep(), &TRONA_MSG(MM_MPROTECT, (uint64_t)address, bytes, prot));
}

int trona_prefault(void *address, size_t bytes, unsigned prot) {
    return trona_request(trona_mmsrv_ep(), &TRONA_MSG(MM_PREFAULT_RANGE, 0, (uint64_t)address,
                                                      trona_pages(bytes), prot));
}

int trona_brk(void *end) {
    return trona_request(trona_mmsrv_ep(), &TRONA_MSG(MM_BRK, (uint64_t)end));
}

int trona_sbrk(intptr_t increment, void **old_end) {
    return request_address(&TRONA_MSG(MM_SBRK, increment), old_end);
}

int trona_memory_usage(struct trona_memory_usage *usage) {
    struct trona_msg msg = {.label = MM_QUERY_USAGE};
    int error = trona_request(trona_mmsrv_ep(), &msg);
    if (!error && usage)
        memcpy(usage, msg.regs, sizeof *usage);
    return error;
}
