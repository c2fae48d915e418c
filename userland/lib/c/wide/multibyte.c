/** Conversion between multibyte text and wide characters, which are Unicode code points. */
#include "encoding.h"
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <uchar.h>
#include <wchar.h>

static size_t invalid(mbstate_t *state) {
    *state = (mbstate_t){0};
    errno = EILSEQ;
    return DECODE_INVALID;
}

size_t __utf8_decode(wchar_t *wide, const char *text, size_t size, mbstate_t *state) {
    for (size_t used = 0; used < size;) {
        unsigned char byte = text[used++];
        if (state->__missing > 0) {
            if (!utf8_is_continuation(byte))
                return invalid(state);
            state->__value = state->__value << 6 | (byte & 0x3F);
            state->__missing--;
        } else {
            size_t length = utf8_length_from_lead(byte);
            if (length == 0)
                return invalid(state);
            *state = (mbstate_t){length == 1 ? byte : byte & 0x7F >> length, length, length - 1};
        }
        if (state->__missing > 0)
            continue;
        uint32_t character = state->__value;
        if (!is_unicode_scalar(character) || utf8_length(character) != state->__length)
            return invalid(state);
        *state = (mbstate_t){0};
        if (wide)
            *wide = character;
        return character ? used : 0;
    }
    return DECODE_INCOMPLETE;
}

PUBLIC size_t mbrtowc(wchar_t *restrict wide, const char *restrict text, size_t size,
                      mbstate_t *restrict state) {
    static mbstate_t own_state;
    state = state ? state : &own_state;
    if (!text)
        return __utf8_decode(NULL, "", 1, state);
    if (!__locale_is_utf8 && size > 0 && (*text & 0x80))
        return invalid(state);
    return __utf8_decode(wide, text, size, state);
}

PUBLIC size_t wcrtomb(char *restrict text, wchar_t wide, mbstate_t *restrict state) {
    (void)state;
    size_t length = text ? locale_encode(text, wide) : 1;
    return length ? length : (size_t)__fail(EILSEQ);
}

PUBLIC size_t mbrlen(const char *restrict text, size_t size, mbstate_t *restrict state) {
    static mbstate_t own_state;
    return mbrtowc(NULL, text, size, state ? state : &own_state);
}

PUBLIC int mbsinit(const mbstate_t *state) {
    return !state || (state->__missing == 0 && state->__value == 0);
}

PUBLIC size_t mbsrtowcs(wchar_t *restrict wide, const char **restrict text, size_t limit,
                        mbstate_t *restrict state) {
    mbstate_t copy = state ? *state : (mbstate_t){0};
    const char *next = *text;
    size_t count = 0, used = 1;
    for (; !wide || count < limit; count++, next += used) {
        used = mbrtowc(wide ? wide + count : NULL, next, UTF8_MAX, wide && state ? state : &copy);
        if (used == 0 || used == DECODE_INVALID)
            break;
    }
    if (wide)
        *text = used == 0 ? NULL : next;
    return used == DECODE_INVALID ? used : count;
}

PUBLIC size_t wcsrtombs(char *restrict text, const wchar_t **restrict wide, size_t limit,
                        mbstate_t *restrict state) {
    size_t total = 0;
    for (const wchar_t *next = *wide;; next++) {
        char bytes[UTF8_MAX];
        size_t length = wcrtomb(bytes, *next, state);
        if (text)
            *wide = next;
        if (length == DECODE_INVALID)
            return length;
        if (text && length > limit - total)
            return total;
        if (text)
            memcpy(text + total, bytes, length);
        if (!*next)
            break;
        total += length;
    }
    if (text)
        *wide = NULL;
    return total;
}

PUBLIC wint_t btowc(int byte) {
    return byte >= 0 && byte < 0x80 ? (wint_t)byte : WEOF;
}

PUBLIC int wctob(wint_t wide) {
    return (uint32_t)wide < 0x80 ? (int)wide : EOF;
}

PUBLIC int mbtowc(wchar_t *restrict wide, const char *restrict text, size_t size) {
    size_t used = mbrtowc(wide, text, size, &(mbstate_t){0});
    return used == DECODE_INCOMPLETE ? -1 : (int)used;
}

PUBLIC int mblen(const char *text, size_t size) {
    return mbtowc(NULL, text, size);
}

PUBLIC int wctomb(char *text, wchar_t wide) {
    return text ? (int)wcrtomb(text, wide, NULL) : 0;
}

PUBLIC size_t mbstowcs(wchar_t *restrict wide, const char *restrict text, size_t limit) {
    return mbsrtowcs(wide, &(const char *){text}, limit, NULL);
}

PUBLIC size_t wcstombs(char *restrict text, const wchar_t *restrict wide, size_t limit) {
    return wcsrtombs(text, &(const wchar_t *){wide}, limit, NULL);
}

PUBLIC size_t mbrtoc32(char32_t *restrict unit, const char *restrict text, size_t size,
                       mbstate_t *restrict state) {
    return mbrtowc((wchar_t *)unit, text, size, state);
}

PUBLIC size_t c32rtomb(char *restrict text, char32_t unit, mbstate_t *restrict state) {
    return wcrtomb(text, unit, state);
}

/* Between the two halves of a surrogate pair, the state holds one of them with nothing missing. */
enum { HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, FIRST_PAIRED = 0x10000, HALF_BITS = 10 };

PUBLIC size_t mbrtoc16(char16_t *restrict unit, const char *restrict text, size_t size,
                       mbstate_t *restrict state) {
    static mbstate_t own_state;
    state = state ? state : &own_state;
    wchar_t wide = state->__value;
    size_t used = DECODE_SECOND_HALF;
    if (wide && state->__missing == 0)
        *state = (mbstate_t){0};
    else if ((used = mbrtowc(&wide, text, size, state)) >= DECODE_INCOMPLETE)
        return used;
    if (wide >= FIRST_PAIRED) {
        state->__value = LOW_SURROGATE + (wide - FIRST_PAIRED) % (1 << HALF_BITS);
        wide = HIGH_SURROGATE + ((wide - FIRST_PAIRED) >> HALF_BITS);
    }
    if (unit && text)
        *unit = wide;
    return used;
}

PUBLIC size_t c16rtomb(char *restrict text, char16_t unit, mbstate_t *restrict state) {
    static mbstate_t own_state;
    state = state ? state : &own_state;
    uint32_t high = state->__value, character = unit;
    bool starts_pair = text && !high && unit >> HALF_BITS == HIGH_SURROGATE >> HALF_BITS;
    state->__value = starts_pair ? unit : 0;
    if (starts_pair)
        return 0;
    if (high && unit >> HALF_BITS == LOW_SURROGATE >> HALF_BITS)
        character = FIRST_PAIRED + ((high - HIGH_SURROGATE) << HALF_BITS) + unit - LOW_SURROGATE;
    else if (high && text)
        return invalid(state);
    return wcrtomb(text, character, state);
}
