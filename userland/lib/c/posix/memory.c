#include "../internal.h"
#include <errno.h>
#include <sys/mman.h>
#include <trona/mmsrv.h>
#include <unistd.h>

static int memory_result(int error) {
    switch (error) {
    case TRONA_OK:
        return 0;
    case TRONA_INVALID_ARGUMENT:
        return __fail(EINVAL);
    case TRONA_INSUFFICIENT_RIGHTS:
        return __fail(EACCES);
    case TRONA_NOT_SUPPORTED:
        return __fail(ENODEV);
    default:
        return __fail(ENOMEM);
    }
}

PUBLIC void *mmap(void *hint, size_t size, int protection, int flags, int fd, off_t offset) {
    void *address;
    bool is_file = !(flags & MAP_ANONYMOUS);
    int error = is_file ? trona_mmap_file(hint, size, protection, flags, fd, offset, &address)
                        : trona_mmap(hint, size, protection, flags, &address);
    if (memory_result(error) == 0)
        return address;
    if (is_file && error == TRONA_INVALID_CAPABILITY)
        errno = EBADF;
    return MAP_FAILED;
}

PUBLIC int munmap(void *address, size_t size) {
    return memory_result(trona_munmap(address, size));
}

PUBLIC int mprotect(void *address, size_t size, int protection) {
    return memory_result(trona_mprotect(address, size, protection));
}

PUBLIC int brk(void *end) {
    return trona_brk(end) ? __fail(ENOMEM) : 0;
}

PUBLIC void *sbrk(intptr_t increment) {
    void *old_end;
    return trona_sbrk(increment, &old_end) ? (void *)(intptr_t)__fail(ENOMEM) : old_end;
}
