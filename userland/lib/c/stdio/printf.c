/** The members of the printf family that write to streams and descriptors. */
#include "../format/print.h"
#include "stream.h"

typedef struct {
    sink_t sink;
    FILE *stream;
} stream_sink_t;

static void write_to_stream(sink_t *sink, const char *text, size_t length) {
    sink->failed |= __stream_put(((stream_sink_t *)sink)->stream, text, length) < length;
}

int __print_to_stream(FILE *stream, bool wide, const char *format, va_list arguments) {
    stream_sink_t target = {{.write = write_to_stream, .wide = wide}, stream};
    stream_lock(stream);
    int length = __print(&target.sink, format, arguments);
    bool settled = __stream_settle(stream);
    stream_unlock(stream);
    return settled ? length : -1;
}

PUBLIC int vfprintf(FILE *restrict stream, const char *restrict format, va_list arguments) {
    return __print_to_stream(stream, false, format, arguments);
}

PUBLIC int vprintf(const char *restrict format, va_list arguments) {
    return vfprintf(stdout, format, arguments);
}

PUBLIC int vdprintf(int fd, const char *restrict format, va_list arguments) {
    unsigned char buffer[STREAM_BUFFER_SIZE];
    FILE stream = {.buffer = buffer,
                   .buffering = _IONBF,
                   .writable = true,
                   .device = &__file_device,
                   .fd = fd};
    return vfprintf(&stream, format, arguments);
}

PUBLIC int printf(const char *restrict format, ...) {
    RETURN_WITH_ARGUMENTS(format, vfprintf(stdout, format, arguments));
}

PUBLIC int fprintf(FILE *restrict stream, const char *restrict format, ...) {
    RETURN_WITH_ARGUMENTS(format, vfprintf(stream, format, arguments));
}

PUBLIC int dprintf(int fd, const char *restrict format, ...) {
    RETURN_WITH_ARGUMENTS(format, vdprintf(fd, format, arguments));
}
