/** Reading and writing several buffers in one call. */
#pragma once

#include <sys/types.h>

/** One buffer. */
struct iovec {
    void *iov_base;
    size_t iov_len;
};

/** One read, whose bytes fill the buffers in order. */
ssize_t readv(int fd, const struct iovec *buffers, int count);
/** One write of all the buffers in order. */
ssize_t writev(int fd, const struct iovec *buffers, int count);
