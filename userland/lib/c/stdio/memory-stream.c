/** fmemopen and open_memstream. */
#include "stream.h"
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char *bytes;
    size_t capacity, length, position;
    /** Where a growing stream publishes its text; NULL for one of fixed size. */
    char **published_text;
    size_t *published_length;
} memory_t;

static void publish(const memory_t *memory) {
    if (memory->published_text) {
        *memory->published_text = memory->bytes;
        *memory->published_length = MIN(memory->position, memory->length);
    }
}

/** Makes room for `length` bytes and a terminator. */
static bool grow(memory_t *memory, size_t length) {
    if (length < memory->capacity)
        return true;
    size_t capacity = MAX(length + 1, memory->capacity * 2);
    char *bytes = realloc(memory->bytes, capacity);
    if (!bytes)
        return false;
    memset(bytes + memory->capacity, 0, capacity - memory->capacity);
    memory->bytes = bytes;
    memory->capacity = capacity;
    return true;
}

static ssize_t memory_read(FILE *stream, void *bytes, size_t size) {
    memory_t *memory = stream->device_state;
    size_t count = MIN(size, memory->length - MIN(memory->position, memory->length));
    memcpy(bytes, memory->bytes + memory->position, count);
    memory->position += count;
    return count;
}

static ssize_t memory_write(FILE *stream, const void *bytes, size_t size) {
    memory_t *memory = stream->device_state;
    if (stream->appending)
        memory->position = memory->length;
    if (memory->published_text && !grow(memory, memory->position + size))
        return -1;
    size_t count = MIN(size, memory->capacity - memory->position);
    if (count == 0)
        return __fail(ENOSPC);
    memcpy(memory->bytes + memory->position, bytes, count);
    memory->position += count;
    memory->length = MAX(memory->length, memory->position);
    if (memory->length < memory->capacity)
        memory->bytes[memory->length] = '\0';
    else if (!stream->readable)
        memory->bytes[memory->capacity - 1] = '\0';
    publish(memory);
    return count;
}

static off_t memory_seek(FILE *stream, off_t offset, int whence) {
    memory_t *memory = stream->device_state;
    if (whence < SEEK_SET || whence > SEEK_END)
        return __fail(EINVAL);
    offset += whence == SEEK_CUR ? memory->position : whence == SEEK_END ? memory->length : 0;
    if (offset < 0 || (!memory->published_text && (size_t)offset > memory->capacity))
        return __fail(EINVAL);
    memory->position = offset;
    publish(memory);
    return offset;
}

static int memory_close(FILE *stream) {
    publish(stream->device_state);
    return 0;
}

static const stream_device_t memory_device = {memory_read, memory_write, memory_seek, memory_close};

PUBLIC FILE *fmemopen(void *restrict buffer, size_t size, const char *restrict mode) {
    int flags = __stream_parse_mode(mode);
    if (flags < 0)
        return NULL;
    if (size > PTRDIFF_MAX) {
        errno = ENOMEM;
        return NULL;
    }
    FILE *stream = __stream_create(&memory_device, flags, sizeof(memory_t) + (buffer ? 0 : size));
    if (!stream)
        return NULL;
    memory_t *memory = stream->device_state;
    memory->bytes = buffer ? buffer : memory + 1;
    memory->capacity = size;
    if (flags & O_APPEND)
        memory->position = memory->length = strnlen(memory->bytes, size);
    else if (!(flags & O_TRUNC))
        memory->length = size;
    else if (size > 0)
        memory->bytes[0] = '\0';
    return stream;
}

PUBLIC FILE *open_memstream(char **text, size_t *length) {
    memory_t memory = {.published_text = text, .published_length = length};
    FILE *stream =
        grow(&memory, 0) ? __stream_create(&memory_device, O_WRONLY, sizeof memory) : NULL;
    if (!stream) {
        free(memory.bytes);
        return NULL;
    }
    *(memory_t *)stream->device_state = memory;
    publish(&memory);
    return stream;
}
