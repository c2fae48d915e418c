/** Buffering: the moves between a stream's buffer and its device. */
#include "stream.h"
#include <errno.h>
#include <string.h>

static bool fail(FILE *stream, int error) {
    errno = error;
    stream->failed = true;
    return false;
}

/** Writes the first `size` buffered bytes. They are dropped even if the device refuses them. */
static bool drain(FILE *stream, size_t size) {
    size_t done = 0;
    while (done < size) {
        ssize_t count = stream->device->write(stream, stream->buffer + done, size - done);
        if (count <= 0)
            break;
        done += count;
    }
    stream->unwritten -= size;
    stream->whole_lines = 0;
    memmove(stream->buffer, stream->buffer + size, stream->unwritten);
    stream->failed |= done < size;
    return done == size;
}

bool __stream_flush(FILE *stream) {
    if (stream->unwritten > 0)
        return drain(stream, stream->unwritten);
    if (stream->unread < stream->unread_end) {
        int saved = errno;
        if (stream->device->seek(stream, stream->unread - stream->unread_end, SEEK_CUR) >= 0)
            stream->unread = stream->unread_end;
        errno = saved;
    }
    return true;
}

size_t __stream_put(FILE *stream, const void *bytes, size_t size) {
    if (!stream->writable)
        return fail(stream, EBADF);
    if (stream->unread < stream->unread_end) {
        __stream_flush(stream);
        stream->unread = stream->unread_end;
    }
    size_t done = 0;
    while (done < size) {
        if (stream->unwritten == STREAM_BUFFER_SIZE &&
            !drain(stream, stream->whole_lines ? stream->whole_lines : stream->unwritten))
            break;
        size_t count = MIN(size - done, STREAM_BUFFER_SIZE - stream->unwritten);
        unsigned char *start = stream->buffer + stream->unwritten;
        memcpy(start, (const char *)bytes + done, count);
        unsigned char *newline = stream->buffering == _IOLBF ? memrchr(start, '\n', count) : NULL;
        if (newline)
            stream->whole_lines = newline + 1 - stream->buffer;
        stream->unwritten += count;
        done += count;
    }
    return done;
}

bool __stream_settle(FILE *stream) {
    size_t due = stream->buffering == _IONBF ? stream->unwritten : stream->whole_lines;
    return due == 0 || drain(stream, due);
}

bool __stream_refill(FILE *stream) {
    if (!stream->readable)
        return fail(stream, EBADF);
    if (stream->at_end || !__stream_flush(stream))
        return false;
    // A prompt without a newline must show before the program waits for the answer.
    if (stream == stdin && stdout->unwritten > 0 && stdout->buffering == _IOLBF)
        fflush(stdout);

    size_t wanted = stream->buffering == _IONBF ? 1 : STREAM_BUFFER_SIZE;
    ssize_t count = stream->device->read(stream, stream->buffer, wanted);
    stream->at_end = count == 0;
    stream->failed |= count < 0;
    stream->unread = stream->buffer;
    stream->unread_end = stream->buffer + MAX(count, 0);
    return count > 0;
}

bool __stream_unget(FILE *stream, unsigned char byte) {
    if (!stream->readable || (stream->unwritten > 0 && !__stream_flush(stream)))
        return false;
    if (stream->unread == stream->unread_end)
        stream->unread = stream->unread_end = stream->buffer;
    if (stream->unread == stream->buffer - STREAM_PUSHBACK)
        return false;
    *--stream->unread = byte;
    stream->at_end = false;
    return true;
}
