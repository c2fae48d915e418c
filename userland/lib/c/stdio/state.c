/** A stream's flags, buffering mode and lock. */
#include "stream.h"
#include <errno.h>

PUBLIC int feof(FILE *stream) {
    return stream->at_end;
}

PUBLIC int ferror(FILE *stream) {
    return stream->failed;
}

PUBLIC void clearerr(FILE *stream) {
    stream->at_end = stream->failed = false;
}

PUBLIC int fileno(FILE *stream) {
    return stream->fd >= 0 ? stream->fd : __fail(EBADF);
}

/* A stream keeps its own buffer, as the standard allows, so the caller's cannot go stale. */
PUBLIC int setvbuf(FILE *restrict stream, char *restrict buffer, int mode, size_t size) {
    (void)buffer;
    (void)size;
    if (mode != _IOFBF && mode != _IOLBF && mode != _IONBF)
        return __fail(EINVAL);
    stream_lock(stream);
    __stream_flush(stream);
    stream->buffering = mode;
    stream_unlock(stream);
    return 0;
}

PUBLIC void setbuf(FILE *restrict stream, char *restrict buffer) {
    setvbuf(stream, buffer, buffer ? _IOFBF : _IONBF, BUFSIZ);
}

PUBLIC void setlinebuf(FILE *stream) {
    setvbuf(stream, NULL, _IOLBF, 0);
}

static void take_ownership(FILE *stream) {
    if (!stream->owner) {
        stream->owner = current_thread();
        stream->depth = 1;
    }
}

/* Threads without TLS cannot be told apart, so for them only single calls are atomic. */
PUBLIC void flockfile(FILE *stream) {
    if (current_thread()) {
        stream_lock(stream);
        take_ownership(stream);
    }
}

PUBLIC int ftrylockfile(FILE *stream) {
    if (!current_thread())
        return 0;
    if (stream->owner == current_thread())
        stream->depth++;
    else if (!trona_mutex_try_lock(&stream->mutex))
        return EBUSY;
    take_ownership(stream);
    return 0;
}

PUBLIC void funlockfile(FILE *stream) {
    if (current_thread())
        stream_unlock(stream);
}
