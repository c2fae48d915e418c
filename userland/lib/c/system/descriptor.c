#define HOOK OPTIONAL
#include "descriptor.h"
#include "hooks.h"
#include "vfs-protocol.h"
#include <errno.h>
#include <signal.h>
#include <string.h>
#include <trona/console.h>
#include <trona/roles.h>
#include <trona/syscall.h>
#include <trona/vfs.h>

int __path_result(int error) {
    static const unsigned char errno_values[] = {
        [TRONA_INVALID_CAPABILITY] = ENOSYS,
        [TRONA_INVALID_OPERATION] = EPERM,
        [TRONA_INSUFFICIENT_RIGHTS] = EACCES,
        [TRONA_INVALID_ARGUMENT] = EINVAL,
        [TRONA_OUT_OF_MEMORY] = ENOSPC,
        [TRONA_NOT_FOUND] = ENOENT,
        [TRONA_BUSY] = ENOTEMPTY,
        [TRONA_ALREADY_EXISTS] = EEXIST,
        [TRONA_WOULD_BLOCK] = EAGAIN,
        [TRONA_BAD_ADDRESS] = ENOSYS,
        [TRONA_OUT_OF_RANGE] = EMFILE,
        [TRONA_INTERRUPTED] = EINTR,
        [TRONA_TOO_LARGE] = ENAMETOOLONG,
        [TRONA_NOT_SUPPORTED] = ENOTSUP,
        [TRONA_READONLY] = EROFS,
        [TRONA_NOT_DIRECTORY] = ENOTDIR,
        [TRONA_IS_DIRECTORY] = EISDIR,
        [TRONA_IO_ERROR] = EPIPE,
    };
    if (!error)
        return 0;
    bool is_known = (size_t)error < COUNT_OF(errno_values) && errno_values[error];
    return __fail(is_known ? errno_values[error] : EIO);
}

int __fd_result(int error) {
    switch (error) {
    case TRONA_INVALID_CAPABILITY:
    case TRONA_INSUFFICIENT_RIGHTS:
        return __fail(EBADF);
    case TRONA_INVALID_OPERATION:
        return __fail(ESPIPE);
    default:
        return __path_result(error);
    }
}

int __path_request(struct trona_msg *message, const char *path) {
    int error = trona_msg_put_string(message, path);
    return __path_result(error ? error : trona_request(trona_vfs_ep(), message));
}

static void set_maybe_redirected(int fd, bool maybe) {
    if ((unsigned)fd < STANDARD_FDS)
        __fd_maybe_redirected = (__fd_maybe_redirected & ~(1u << fd)) | (unsigned)maybe << fd;
}

int __fd_open(const char *path, int flags, mode_t mode) {
    int fd;
    return __path_result(trona_vfs_open(path, flags, mode, &fd)) ? -1 : fd;
}

int __fd_close(int fd) {
    bool was_console = is_plain_console(fd);
    set_maybe_redirected(fd, true);
    int error = trona_vfs_close(fd);
    return was_console ? 0 : __fd_result(error);
}

/** Without a console server there is no input, which reads as the end of the file. */
static ssize_t read_console(void *bytes, size_t size) {
    if (size == 0 || !trona_console_ep())
        return 0;
    struct trona_msg message = TRONA_MSG(CONSOLE_READ, MIN(size, TRONA_CONSOLE_READ_MAX));
    size_t length;
    const void *input =
        trona_request(trona_console_ep(), &message) ? NULL : trona_msg_bytes(&message, 0, &length);
    if (!input)
        return __fail(EIO);
    length = MIN(length, size);
    memcpy(bytes, input, length);
    return length;
}

ssize_t __fd_read(int fd, void *bytes, size_t size) {
    if (!is_plain_console(fd)) {
        size_t done = 0;
        int error = __vfs_read(fd, bytes, size, &done);
        if (error != TRONA_NOT_SUPPORTED)
            return done > 0 ? (ssize_t)done : __fd_result(error);
        set_maybe_redirected(fd, false);
    }
    return read_console(bytes, size);
}

ssize_t __fd_write(int fd, const void *bytes, size_t size) {
    if (!is_plain_console(fd)) {
        size_t done = 0;
        int error = __vfs_write(fd, bytes, size, &done);
        if (error == TRONA_IO_ERROR && !(__signal_handle && __signal_handle(SIGPIPE)))
            __die_of_signal(SIGPIPE);
        if (error != TRONA_NOT_SUPPORTED)
            return done > 0 ? (ssize_t)done : __fd_result(error);
        set_maybe_redirected(fd, false);
    }
    // One kernel entry: lines stay whole and in order, and the caller's IPC state is untouched.
    return trona_debug_write(bytes, size) ? __fail(EFAULT) : (ssize_t)size;
}

off_t __fd_seek(int fd, off_t offset, int whence) {
    if (is_plain_console(fd))
        return __fail(ESPIPE);
    uint64_t position;
    return __fd_result(trona_vfs_seek(fd, offset, whence, &position)) ? -1 : (off_t)position;
}

int __fd_duplicate_to(int fd, int target) {
    if (__fd_result(trona_request(trona_vfs_ep(), &TRONA_MSG(VFS_DUP2, fd, target))))
        return -1;
    set_maybe_redirected(target, true);
    return target;
}

int __fd_control(int fd, int command, long argument) {
    struct trona_msg message = TRONA_MSG(VFS_FCNTL, fd, command, argument);
    return __fd_result(trona_request(trona_vfs_ep(), &message)) ? -1 : (int)message.regs[0];
}

bool __fd_is_console(int fd) {
    struct trona_stat facts;
    return is_plain_console(fd) || (!trona_vfs_fstat(fd, &facts) && facts.ino == VFS_CONSOLE_INO);
}
