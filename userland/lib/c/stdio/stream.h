/** The inside of a FILE. Functions here expect the stream to be locked, unless they say otherwise.
 */
#pragma once

#include "../internal.h"
#include "../system/thread.h"
#include <stdio.h>

enum { STREAM_BUFFER_SIZE = 4096, STREAM_PUSHBACK = 8 };

/** Where a stream's bytes come from and go to. Failures return -1 and set errno. */
typedef struct {
    ssize_t (*read)(FILE *stream, void *bytes, size_t size);
    ssize_t (*write)(FILE *stream, const void *bytes, size_t size);
    off_t (*seek)(FILE *stream, off_t offset, int whence);
    int (*close)(FILE *stream);
} stream_device_t;

/** The buffer holds unread input or unwritten output, never both. */
struct __stream {
    /** STREAM_BUFFER_SIZE bytes, with STREAM_PUSHBACK more before them for ungetc. */
    unsigned char *buffer;
    unsigned char *unread, *unread_end;
    size_t unwritten;
    /** How much of the unwritten output is whole lines; kept only when line-buffered. */
    size_t whole_lines;
    int buffering;
    bool readable, writable, appending, at_end, failed, allocated;
    /** Positive once used for wide characters, negative once fixed to bytes. */
    signed char orientation;

    const stream_device_t *device;
    int fd;
    /** The state of a device that is not a file. */
    void *device_state;
    /** The process behind a stream from popen. */
    int child;

    struct trona_mutex mutex;
    /** The thread inside flockfile, and how deeply it holds the stream. */
    void *owner;
    unsigned depth;
    FILE *next;
};

extern const stream_device_t __file_device;

static inline void stream_lock(FILE *stream) {
    if (stream->owner && stream->owner == current_thread())
        stream->depth++;
    else
        trona_mutex_lock(&stream->mutex);
}

static inline void stream_unlock(FILE *stream) {
    if (stream->depth > 0 && --stream->depth > 0)
        return;
    stream->owner = NULL;
    trona_mutex_unlock(&stream->mutex);
}

/** The open flags that an fopen mode stands for, or -1 with errno set. */
int __stream_parse_mode(const char *mode);
/** Makes an unlocked stream with `state_size` zeroed bytes of device state, and lists it as open.
 */
FILE *__stream_create(const stream_device_t *device, int open_flags, size_t state_size);
/** Adds an unlocked stream to those that exit flushes. */
void __stream_register(FILE *stream);
void __stream_unregister(FILE *stream);

/** Buffers output. Returns how much was taken; less than `size` means failure. */
size_t __stream_put(FILE *stream, const void *bytes, size_t size);
/** Ends an output call: writes what the buffering mode does not let wait. */
bool __stream_settle(FILE *stream);
/** Writes out all output, and hands unread input back to a device that can seek. */
bool __stream_flush(FILE *stream);
/** Refills the empty buffer. False at the end of the file or on failure. */
bool __stream_refill(FILE *stream);
/** Pushes a byte back. False if there is no room. */
bool __stream_unget(FILE *stream, unsigned char byte);

static inline int stream_get(FILE *stream) {
    return stream->unread < stream->unread_end || __stream_refill(stream) ? *stream->unread++ : EOF;
}
