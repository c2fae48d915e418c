/**
 * File descriptors, under names that a program's own `read` or `open` cannot replace.
 * Failures return -1 and set errno.
 */
#pragma once

#include "../internal.h"
#include <sys/types.h>
#include <trona/ipc.h>

enum { STANDARD_FDS = 3, ALL_STANDARD_FDS = (1 << STANDARD_FDS) - 1 };

/**
 * The file server owns the descriptor table, but a standard descriptor is known to be the console
 * until its bit is set here. Programs that use only the console so never need that server.
 */
extern unsigned __fd_maybe_redirected;

/** The first environment entry of a program whose exec happened with such a bit set. */
#define REDIRECTION_NOTE "KERNITE_STDIO=redirected"

static inline bool is_plain_console(int fd) {
    return (unsigned)fd < STANDARD_FDS && !(__fd_maybe_redirected >> fd & 1);
}

int __fd_open(const char *path, int flags, mode_t mode);
int __fd_close(int fd);
ssize_t __fd_read(int fd, void *bytes, size_t size);
ssize_t __fd_write(int fd, const void *bytes, size_t size);
off_t __fd_seek(int fd, off_t offset, int whence);
int __fd_duplicate_to(int fd, int target);
int __fd_control(int fd, int command, long argument);
bool __fd_is_console(int fd);

/** Turns the file server's answer about a descriptor into 0, or -1 with errno set. */
int __fd_result(int error);
/** The same for an answer about a path. */
int __path_result(int error);
/** Appends `path` to `message` and sends it to the file server, whose reply replaces it. */
int __path_request(struct trona_msg *message, const char *path);

/** Reads until `size` bytes have come or the file has no more ready. Returns a trona error code. */
int __vfs_read(int fd, char *bytes, size_t size, size_t *done);
/** Writes in pieces of PIPE_BUF that other writers cannot split. Returns a trona error code. */
int __vfs_write(int fd, const char *bytes, size_t size, size_t *done);
