#include "stream.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>

PUBLIC int getc_unlocked(FILE *stream) {
    return stream_get(stream);
}

PUBLIC int getchar_unlocked(void) {
    return stream_get(stdin);
}

PUBLIC int fgetc(FILE *stream) {
    stream_lock(stream);
    int c = stream_get(stream);
    stream_unlock(stream);
    return c;
}
PUBLIC_ALIAS(getc, fgetc);

PUBLIC int getchar(void) {
    return fgetc(stdin);
}

PUBLIC int ungetc(int c, FILE *stream) {
    if (c == EOF)
        return EOF;
    stream_lock(stream);
    bool pushed = __stream_unget(stream, c);
    stream_unlock(stream);
    return pushed ? (unsigned char)c : EOF;
}

/** Reads up to `limit` bytes, stopping after `delimiter` unless that is EOF. */
static size_t read_until(FILE *stream, char *bytes, size_t limit, int delimiter) {
    size_t done = 0;
    while (done < limit && (stream->unread < stream->unread_end || __stream_refill(stream))) {
        size_t count = MIN(limit - done, (size_t)(stream->unread_end - stream->unread));
        unsigned char *found = delimiter == EOF ? NULL : memchr(stream->unread, delimiter, count);
        if (found)
            count = found + 1 - stream->unread;
        memcpy(bytes + done, stream->unread, count);
        stream->unread += count;
        done += count;
        if (found)
            break;
    }
    return done;
}

PUBLIC size_t fread(void *restrict items, size_t size, size_t count, FILE *restrict stream) {
    if (size == 0)
        return 0;
    stream_lock(stream);
    size_t done = read_until(stream, items, size * count, EOF);
    stream_unlock(stream);
    return done / size;
}
PUBLIC_ALIAS(fread_unlocked, fread);

PUBLIC char *fgets(char *restrict buffer, int size, FILE *restrict stream) {
    if (size <= 0)
        return NULL;
    stream_lock(stream);
    size_t length = read_until(stream, buffer, size - 1, '\n');
    stream_unlock(stream);
    if (length == 0 && size > 1)
        return NULL;
    buffer[length] = '\0';
    return buffer;
}

static ssize_t read_record(FILE *stream, char **line, size_t *capacity, unsigned char delimiter) {
    enum { FIRST_CAPACITY = 120 };
    size_t length = 0;
    for (;;) {
        if (length + 1 >= *capacity) {
            size_t larger = MAX(*capacity * 2, FIRST_CAPACITY);
            char *grown = realloc(*line, larger);
            if (!grown)
                return -1;
            *line = grown;
            *capacity = larger;
        }
        size_t room = *capacity - 1 - length;
        size_t count = read_until(stream, *line + length, room, delimiter);
        length += count;
        if (length == 0)
            return -1;
        (*line)[length] = '\0';
        if (count < room || (unsigned char)(*line)[length - 1] == delimiter)
            return length;
    }
}

PUBLIC ssize_t getdelim(char **restrict line, size_t *restrict capacity, int delimiter,
                        FILE *restrict stream) {
    if (!line || !capacity)
        return __fail(EINVAL);
    if (!*line)
        *capacity = 0;
    stream_lock(stream);
    ssize_t length = read_record(stream, line, capacity, delimiter);
    stream_unlock(stream);
    return length;
}

PUBLIC ssize_t getline(char **restrict line, size_t *restrict capacity, FILE *restrict stream) {
    return getdelim(line, capacity, '\n', stream);
}
