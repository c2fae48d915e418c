/** The two multibyte encodings: ASCII in the "C" locale and UTF-8 in "C.UTF-8". */
#pragma once

#include "../internal.h"
#include <bits/mbstate.h>

enum { UTF8_MAX = 4 };

/** What mbrtowc and its relatives return instead of a length. */
#define DECODE_INVALID ((size_t)-1)
#define DECODE_INCOMPLETE ((size_t)-2)
#define DECODE_SECOND_HALF ((size_t)-3)

extern bool __locale_is_utf8;

/** mbrtowc for UTF-8, whatever the locale. */
size_t __utf8_decode(wchar_t *wide, const char *text, size_t size, mbstate_t *state);

static inline bool utf8_is_continuation(unsigned char byte) {
    return (byte & 0xC0) == 0x80;
}

static inline bool is_unicode_scalar(uint32_t character) {
    return character <= 0x10FFFF && (character < 0xD800 || character > 0xDFFF);
}

/** The number of characters that start in `length` bytes. */
static inline size_t utf8_count(const char *text, size_t length) {
    size_t count = 0;
#pragma clang loop vectorize(disable) unroll(disable)
    for (size_t i = 0; i < length; i++)
        count += !utf8_is_continuation(text[i]);
    return count;
}

static inline size_t utf8_length(uint32_t character) {
    return character < 0x80 ? 1 : character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
}

/** Returns the number of bytes written, or 0 if there is no such character. */
static inline size_t utf8_encode(char *bytes, uint32_t character) {
    if (!is_unicode_scalar(character))
        return 0;
    size_t length = utf8_length(character);
    for (size_t i = length - 1; i > 0; i--, character >>= 6)
        bytes[i] = 0x80 | (character & 0x3F);
    bytes[0] = length == 1 ? character : (0xF00 >> length) | character;
    return length;
}

/** utf8_encode, limited to what the current locale can write. */
static inline size_t locale_encode(char *bytes, uint32_t character) {
    return __locale_is_utf8 || character < 0x80 ? utf8_encode(bytes, character) : 0;
}

/** The length of the sequence that `lead` starts, or 0 if no valid one starts so. */
static inline size_t utf8_length_from_lead(unsigned char lead) {
    return lead < 0x80   ? 1
           : lead < 0xC2 ? 0
           : lead < 0xE0 ? 2
           : lead < 0xF0 ? 3
           : lead < 0xF5 ? 4
                         : 0;
}
