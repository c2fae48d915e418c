/** The scanf family: one parser behind a source for streams and one for strings. */
#include "../format/scan.h"
#include "stream.h"

typedef struct {
    source_t source;
    FILE *stream;
} stream_source_t;

static int peek_stream(source_t *source) {
    FILE *stream = ((stream_source_t *)source)->stream;
    return stream->unread < stream->unread_end || __stream_refill(stream) ? *stream->unread : EOF;
}

static void skip_stream(source_t *source) {
    ((stream_source_t *)source)->stream->unread++;
}

int __scan_stream(FILE *stream, bool wide, const char *format, va_list arguments) {
    stream_source_t input = {{peek_stream, skip_stream, wide, 0}, stream};
    stream_lock(stream);
    int stored = __scan(&input.source, format, arguments);
    stream_unlock(stream);
    return stored;
}

typedef struct {
    source_t source;
    const char *next;
} string_source_t;

static int peek_string(source_t *source) {
    unsigned char c = *((string_source_t *)source)->next;
    return c ? c : EOF;
}

static void skip_string(source_t *source) {
    ((string_source_t *)source)->next++;
}

int __scan_string(const char *text, bool wide, const char *format, va_list arguments) {
    string_source_t input = {{peek_string, skip_string, wide, 0}, text};
    return __scan(&input.source, format, arguments);
}

PUBLIC int vfscanf(FILE *restrict stream, const char *restrict format, va_list arguments) {
    return __scan_stream(stream, false, format, arguments);
}

PUBLIC int vscanf(const char *restrict format, va_list arguments) {
    return vfscanf(stdin, format, arguments);
}

PUBLIC int vsscanf(const char *restrict text, const char *restrict format, va_list arguments) {
    return __scan_string(text, false, format, arguments);
}

PUBLIC int scanf(const char *restrict format, ...) {
    RETURN_WITH_ARGUMENTS(format, vfscanf(stdin, format, arguments));
}

PUBLIC int fscanf(FILE *restrict stream, const char *restrict format, ...) {
    RETURN_WITH_ARGUMENTS(format, vfscanf(stream, format, arguments));
}

PUBLIC int sscanf(const char *restrict text, const char *restrict format, ...) {
    RETURN_WITH_ARGUMENTS(format, vsscanf(text, format, arguments));
}
