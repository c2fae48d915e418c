#include "stream.h"

PUBLIC int fseek(FILE *stream, long offset, int whence) {
    stream_lock(stream);
    if (whence == SEEK_CUR)
        offset -= stream->unread_end - stream->unread;
    bool moved = (stream->unwritten == 0 || __stream_flush(stream)) &&
                 stream->device->seek(stream, offset, whence) >= 0;
    if (moved) {
        stream->unread = stream->unread_end;
        stream->at_end = false;
    }
    stream_unlock(stream);
    return moved ? 0 : -1;
}
PUBLIC_ALIAS(fseeko, fseek);

PUBLIC long ftell(FILE *stream) {
    stream_lock(stream);
    int whence = stream->appending && stream->unwritten > 0 ? SEEK_END : SEEK_CUR;
    long offset = stream->device->seek(stream, 0, whence);
    if (offset >= 0)
        offset += stream->unwritten - (stream->unread_end - stream->unread);
    stream_unlock(stream);
    return offset;
}
PUBLIC_ALIAS(ftello, ftell);

PUBLIC void rewind(FILE *stream) {
    fseek(stream, 0, SEEK_SET);
    clearerr(stream);
}

PUBLIC int fgetpos(FILE *restrict stream, fpos_t *restrict position) {
    position->__offset = ftell(stream);
    return position->__offset < 0 ? -1 : 0;
}

PUBLIC int fsetpos(FILE *stream, const fpos_t *position) {
    return fseek(stream, position->__offset, SEEK_SET);
}
