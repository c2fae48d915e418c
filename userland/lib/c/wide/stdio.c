/** Wide input and output. Streams always carry UTF-8, and may mix it with narrow calls. */
#include "../format/print.h"
#include "../format/scan.h"
#include "../stdio/stream.h"
#include "narrow.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

PUBLIC int fwide(FILE *stream, int mode) {
    if (stream->orientation == 0)
        stream->orientation = (mode > 0) - (mode < 0);
    return stream->orientation;
}

PUBLIC wint_t fputwc(wchar_t c, FILE *stream) {
    char bytes[UTF8_MAX];
    size_t length = utf8_encode(bytes, c);
    fwide(stream, 1);
    if (length == 0)
        return __fail(EILSEQ);
    return fwrite(bytes, length, 1, stream) == 1 ? (wint_t)c : WEOF;
}
PUBLIC_ALIAS(putwc, fputwc);

PUBLIC wint_t putwchar(wchar_t c) {
    return fputwc(c, stdout);
}

PUBLIC int fputws(const wchar_t *restrict text, FILE *restrict stream) {
    return fwprintf(stream, L"%ls", text) < 0 ? -1 : 1;
}

PUBLIC wint_t fgetwc(FILE *stream) {
    mbstate_t state = {0};
    wchar_t c;
    size_t used = DECODE_INCOMPLETE;
    fwide(stream, 1);
    stream_lock(stream);
    for (int byte; used == DECODE_INCOMPLETE && (byte = stream_get(stream)) != EOF;)
        used = __utf8_decode(&c, &(char){byte}, 1, &state);
    stream->failed |= used == DECODE_INVALID;
    stream_unlock(stream);
    return used >= DECODE_INCOMPLETE ? WEOF : (wint_t)c;
}
PUBLIC_ALIAS(getwc, fgetwc);

PUBLIC wint_t getwchar(void) {
    return fgetwc(stdin);
}

PUBLIC wint_t ungetwc(wint_t c, FILE *stream) {
    char bytes[UTF8_MAX];
    size_t length = utf8_encode(bytes, c);
    bool pushed = length > 0;
    while (pushed && length > 0)
        pushed = ungetc((unsigned char)bytes[--length], stream) != EOF;
    return pushed ? c : WEOF;
}

PUBLIC wchar_t *fgetws(wchar_t *restrict buffer, int size, FILE *restrict stream) {
    int length = 0;
    for (wint_t c = 0; length + 1 < size && c != '\n' && (c = fgetwc(stream)) != WEOF;)
        buffer[length++] = c;
    if (length == 0 && size != 1)
        return NULL;
    buffer[length] = 0;
    return buffer;
}

/** Runs `function`, a formatter or a parser, on the UTF-8 form of a format. */
static int with_stream(int (*function)(FILE *, bool, const char *, va_list), FILE *stream,
                       const wchar_t *format, va_list arguments) {
    char *narrow = __to_utf8(format);
    fwide(stream, 1);
    int result = narrow ? function(stream, true, narrow, arguments) : EOF;
    free(narrow);
    return result;
}

PUBLIC int vfwprintf(FILE *restrict stream, const wchar_t *restrict format, va_list arguments) {
    return with_stream(__print_to_stream, stream, format, arguments);
}

PUBLIC int vfwscanf(FILE *restrict stream, const wchar_t *restrict format, va_list arguments) {
    return with_stream(__scan_stream, stream, format, arguments);
}

PUBLIC int vswprintf(wchar_t *restrict buffer, size_t size, const wchar_t *restrict format,
                     va_list arguments) {
    char *text;
    size_t length;
    FILE *stream = open_memstream(&text, &length);
    if (!stream)
        return -1;
    bool printed = vfwprintf(stream, format, arguments) >= 0;
    int count = fclose(stream) == 0 && printed ? __from_utf8(buffer, size, text, length) : -1;
    free(text);
    return count;
}

PUBLIC int vswscanf(const wchar_t *restrict text, const wchar_t *restrict format,
                    va_list arguments) {
    char *input = __to_utf8(text), *pattern = __to_utf8(format);
    int stored = input && pattern ? __scan_string(input, true, pattern, arguments) : EOF;
    free(input);
    free(pattern);
    return stored;
}

PUBLIC int vwprintf(const wchar_t *restrict format, va_list arguments) {
    return vfwprintf(stdout, format, arguments);
}

PUBLIC int vwscanf(const wchar_t *restrict format, va_list arguments) {
    return vfwscanf(stdin, format, arguments);
}

PUBLIC int wprintf(const wchar_t *restrict format, ...) {
    RETURN_WITH_ARGUMENTS(format, vfwprintf(stdout, format, arguments));
}

PUBLIC int fwprintf(FILE *restrict stream, const wchar_t *restrict format, ...) {
    RETURN_WITH_ARGUMENTS(format, vfwprintf(stream, format, arguments));
}

PUBLIC int swprintf(wchar_t *restrict buffer, size_t size, const wchar_t *restrict format, ...) {
    RETURN_WITH_ARGUMENTS(format, vswprintf(buffer, size, format, arguments));
}

PUBLIC int wscanf(const wchar_t *restrict format, ...) {
    RETURN_WITH_ARGUMENTS(format, vfwscanf(stdin, format, arguments));
}

PUBLIC int fwscanf(FILE *restrict stream, const wchar_t *restrict format, ...) {
    RETURN_WITH_ARGUMENTS(format, vfwscanf(stream, format, arguments));
}

PUBLIC int swscanf(const wchar_t *restrict text, const wchar_t *restrict format, ...) {
    RETURN_WITH_ARGUMENTS(format, vswscanf(text, format, arguments));
}
