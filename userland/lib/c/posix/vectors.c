/** readv and writev go through one buffer, so that each is a single transfer. */
#include "../system/descriptor.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/uio.h>

static char *allocate_joined(const struct iovec *buffers, int count, size_t *size) {
    bool is_valid = count >= 0;
    *size = 0;
    for (int i = 0; i < count; i++)
        is_valid &= !__builtin_add_overflow(*size, buffers[i].iov_len, size);
    if (is_valid)
        return malloc(*size);
    errno = EINVAL;
    return NULL;
}

PUBLIC ssize_t readv(int fd, const struct iovec *buffers, int count) {
    size_t size;
    char *joined = allocate_joined(buffers, count, &size);
    ssize_t total = joined ? __fd_read(fd, joined, size) : -1;
    for (ssize_t done = 0; done < total; done += buffers++->iov_len)
        memcpy(buffers->iov_base, joined + done, MIN(buffers->iov_len, (size_t)(total - done)));
    free(joined);
    return total;
}

PUBLIC ssize_t writev(int fd, const struct iovec *buffers, int count) {
    size_t size;
    char *joined = allocate_joined(buffers, count, &size), *next = joined;
    if (!joined)
        return -1;
    for (int i = 0; i < count; i++)
        next = mempcpy(next, buffers[i].iov_base, buffers[i].iov_len);
    ssize_t total = __fd_write(fd, joined, size);
    free(joined);
    return total;
}
