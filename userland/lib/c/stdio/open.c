#include "../system/descriptor.h"
#include "stream.h"
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>

enum { NEW_FILE_MODE = 0666 };

int __stream_parse_mode(const char *mode) {
    int flags;
    switch (*mode) {
    case 'r':
        flags = O_RDONLY;
        break;
    case 'w':
        flags = O_WRONLY | O_CREAT | O_TRUNC;
        break;
    case 'a':
        flags = O_WRONLY | O_CREAT | O_APPEND;
        break;
    default:
        return __fail(EINVAL);
    }
    if (strchr(mode, '+'))
        flags = (flags & ~O_ACCMODE) | O_RDWR;
    if (strchr(mode, 'x'))
        flags |= O_EXCL;
    if (strchr(mode, 'e'))
        flags |= O_CLOEXEC;
    return flags;
}

static void set_access(FILE *stream, int flags) {
    stream->readable = (flags & O_ACCMODE) != O_WRONLY;
    stream->writable = (flags & O_ACCMODE) != O_RDONLY;
    stream->appending = flags & O_APPEND;
}

FILE *__stream_create(const stream_device_t *device, int open_flags, size_t state_size) {
    FILE *stream = malloc(sizeof *stream + state_size + STREAM_PUSHBACK + STREAM_BUFFER_SIZE);
    if (!stream)
        return NULL;
    unsigned char *state = memset(stream + 1, 0, state_size);
    *stream = (FILE){
        .buffer = state + state_size + STREAM_PUSHBACK,
        .buffering = _IOFBF,
        .allocated = true,
        .device = device,
        .fd = -1,
        .device_state = state,
    };
    set_access(stream, open_flags);
    __stream_register(stream);
    return stream;
}

static FILE *stream_on(int fd, int flags) {
    FILE *stream = __stream_create(&__file_device, flags, 0);
    if (stream) {
        stream->fd = fd;
        stream->buffering = __fd_is_console(fd) ? _IOLBF : _IOFBF;
    }
    return stream;
}

static int open_file(const char *path, int flags) {
    int fd = __fd_open(path, flags, NEW_FILE_MODE);
    if (fd >= 0 && (flags & O_APPEND) && (flags & O_ACCMODE) == O_WRONLY)
        __fd_seek(fd, 0, SEEK_END);
    return fd;
}

PUBLIC FILE *fopen(const char *restrict path, const char *restrict mode) {
    int flags = __stream_parse_mode(mode);
    int fd = flags < 0 ? -1 : open_file(path, flags);
    if (fd < 0)
        return NULL;
    FILE *stream = stream_on(fd, flags);
    if (!stream)
        __fd_close(fd);
    return stream;
}

PUBLIC FILE *fdopen(int fd, const char *mode) {
    int flags = __stream_parse_mode(mode);
    if (flags < 0)
        return NULL;
    if (!__fd_is_console(fd)) {
        int current = __fd_control(fd, F_GETFL, 0);
        if (current < 0)
            return NULL;
        if (flags & O_APPEND)
            __fd_control(fd, F_SETFL, current | O_APPEND);
    }
    return stream_on(fd, flags);
}

/** Puts the file at `path` under the stream's own descriptor, so that stdout stays number 1. */
static bool replace_file(FILE *stream, const char *path, int flags) {
    int fd = open_file(path, flags);
    if (fd < 0)
        return false;
    if (stream->fd < 0) {
        stream->device->close(stream);
        stream->fd = fd;
    } else if (stream->fd != fd) {
        __fd_duplicate_to(fd, stream->fd);
        __fd_close(fd);
    }
    stream->device = &__file_device;
    if (stream->buffering != _IONBF)
        stream->buffering = __fd_is_console(stream->fd) ? _IOLBF : _IOFBF;
    return true;
}

PUBLIC FILE *freopen(const char *restrict path, const char *restrict mode, FILE *restrict stream) {
    int flags = __stream_parse_mode(mode);
    stream_lock(stream);
    __stream_flush(stream);
    bool opened = flags >= 0 && (!path || replace_file(stream, path, flags));
    if (opened) {
        set_access(stream, flags);
        stream->unread = stream->unread_end;
        stream->at_end = stream->failed = false;
        stream->orientation = 0;
    }
    stream_unlock(stream);
    return opened ? stream : NULL;
}

PUBLIC int fclose(FILE *stream) {
    __stream_unregister(stream);
    stream_lock(stream);
    bool flushed = __stream_flush(stream);
    bool closed = stream->device->close(stream) == 0;
    stream->readable = stream->writable = false;
    stream->unread = stream->unread_end;
    stream_unlock(stream);
    if (stream->allocated)
        free(stream);
    return flushed && closed ? 0 : EOF;
}
