#include "stream.h"
#include <string.h>

static inline int put_byte(unsigned char byte, FILE *stream) {
    // Output already in the buffer shows that the stream is writable and holds no input.
    bool may_wait = stream->buffering == _IOFBF || (stream->buffering == _IOLBF && byte != '\n');
    if (may_wait && stream->unwritten > 0 && stream->unwritten < STREAM_BUFFER_SIZE)
        return stream->buffer[stream->unwritten++] = byte;
    return __stream_put(stream, &byte, 1) == 1 && __stream_settle(stream) ? byte : EOF;
}

PUBLIC int putc_unlocked(int c, FILE *stream) {
    return put_byte(c, stream);
}

PUBLIC int putchar_unlocked(int c) {
    return put_byte(c, stdout);
}

PUBLIC int fputc(int c, FILE *stream) {
    stream_lock(stream);
    int result = put_byte(c, stream);
    stream_unlock(stream);
    return result;
}
PUBLIC_ALIAS(putc, fputc);

PUBLIC int putchar(int c) {
    return fputc(c, stdout);
}

PUBLIC size_t fwrite(const void *restrict items, size_t size, size_t count, FILE *restrict stream) {
    if (size == 0 || count == 0)
        return 0;
    stream_lock(stream);
    size_t taken = __stream_put(stream, items, size * count);
    bool settled = __stream_settle(stream);
    stream_unlock(stream);
    return settled ? taken / size : 0;
}
PUBLIC_ALIAS(fwrite_unlocked, fwrite);

PUBLIC int fputs(const char *restrict text, FILE *restrict stream) {
    size_t length = strlen(text);
    return fwrite(text, 1, length, stream) == length ? 1 : EOF;
}

PUBLIC int puts(const char *text) {
    size_t length = strlen(text);
    stream_lock(stdout);
    bool written = __stream_put(stdout, text, length) == length &&
                   __stream_put(stdout, "\n", 1) == 1 && __stream_settle(stdout);
    stream_unlock(stdout);
    return written ? (int)MIN(length + 1, INT32_MAX) : EOF;
}
