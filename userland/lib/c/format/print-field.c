/** Padding, and the conversions of integers, characters and strings. */
#include "../wide/encoding.h"
#include "print.h"
#include <errno.h>
#include <string.h>

void __print_text(sink_t *sink, const char *text, size_t length) {
    if (length == 0)
        return;
    sink->write(sink, text, length);
    sink->count += sink->wide ? utf8_count(text, length) : length;
}

void __print_repeated(sink_t *sink, char c, size_t count) {
    char run[32];
    while (count > 0) {
        size_t length = MIN(count, sizeof run);
        __print_text(sink, memset(run, c, length), length);
        count -= length;
    }
}

size_t __print_field_start(sink_t *sink, const print_spec_t *spec, const char *prefix,
                           size_t length) {
    size_t prefix_length = strlen(prefix);
    size_t used = prefix_length + length;
    size_t padding = (size_t)spec->width > used ? spec->width - used : 0;
    if (!spec->left && !spec->zero)
        __print_repeated(sink, ' ', padding);
    __print_text(sink, prefix, prefix_length);
    if (!spec->left && spec->zero)
        __print_repeated(sink, '0', padding);
    return spec->left ? padding : 0;
}

char *__print_digits(char *end, uint64_t value, unsigned base, bool upper_case) {
    const char *digits = upper_case ? "0123456789ABCDEF" : "0123456789abcdef";
    for (; value > 0; value /= base)
        *--end = digits[value % base];
    return end;
}

static void print_number(sink_t *sink, print_spec_t spec, const char *prefix, uint64_t value,
                         unsigned base) {
    char buffer[64], *end = buffer + sizeof buffer;
    char *digits = __print_digits(end, value, base, spec.letter == 'X');
    size_t count = end - digits;
    size_t length = MAX(count, spec.precision < 0 ? 1 : (size_t)spec.precision);
    if (base == 8 && spec.alternate && length == count)
        length++;
    spec.zero &= spec.precision < 0;
    size_t trailing = __print_field_start(sink, &spec, prefix, length);
    __print_repeated(sink, '0', length - count);
    __print_text(sink, digits, count);
    __print_repeated(sink, ' ', trailing);
}

void __print_integer(sink_t *sink, print_spec_t spec, uint64_t value) {
    int unused_bits = spec.size < SIZE_LONG ? 64 - (8 << spec.size) : 0;
    uint64_t magnitude = value << unused_bits >> unused_bits;
    int64_t number = (int64_t)(value << unused_bits) >> unused_bits;
    char radix_prefix[] = {spec.alternate && magnitude ? '0' : '\0', spec.letter, '\0'};
    switch (spec.letter) {
    case 'd':
    case 'i':
        magnitude = number < 0 ? -(uint64_t)number : (uint64_t)number;
        return print_number(sink, spec, sign_text(&spec, number < 0), magnitude, 10);
    case 'u':
        return print_number(sink, spec, "", magnitude, 10);
    case 'o':
        return print_number(sink, spec, "", magnitude, 8);
    case 'b':
    case 'B':
        return print_number(sink, spec, radix_prefix, magnitude, 2);
    case 'p':
        if (value)
            return print_number(sink, spec, "0x", value, 16);
        return __print_string(
            sink, (print_spec_t){.left = spec.left, .width = spec.width, .precision = -1}, "(nil)");
    default:
        return print_number(sink, spec, radix_prefix, magnitude, 16);
    }
}

static void print_padded(sink_t *sink, print_spec_t spec, const char *text, size_t length) {
    spec.zero = false;
    size_t columns = sink->wide ? utf8_count(text, length) : length;
    size_t trailing = __print_field_start(sink, &spec, "", columns);
    __print_text(sink, text, length);
    __print_repeated(sink, ' ', trailing);
}

/** Returns the number of bytes, or 0 after marking the sink as failed. */
static size_t encode(sink_t *sink, char *bytes, uint32_t character) {
    size_t length = sink->wide ? utf8_encode(bytes, character) : locale_encode(bytes, character);
    if (length == 0) {
        errno = EILSEQ;
        sink->failed = true;
    }
    return length;
}

void __print_character(sink_t *sink, print_spec_t spec, uint32_t character) {
    char bytes[UTF8_MAX] = {character};
    size_t length = spec.size >= SIZE_LONG ? encode(sink, bytes, character) : 1;
    if (length > 0)
        print_padded(sink, spec, bytes, length);
}

static void print_wide_string(sink_t *sink, print_spec_t spec, const wchar_t *text, size_t limit) {
    char bytes[UTF8_MAX];
    size_t count = 0, columns = 0;
    for (; columns < limit && text[count]; count++) {
        size_t length = encode(sink, bytes, text[count]);
        if (length == 0)
            return;
        size_t width = sink->wide ? 1 : length;
        if (width > limit - columns)
            break;
        columns += width;
    }
    spec.zero = false;
    size_t trailing = __print_field_start(sink, &spec, "", columns);
    for (size_t i = 0; i < count; i++)
        __print_text(sink, bytes, encode(sink, bytes, text[i]));
    __print_repeated(sink, ' ', trailing);
}

/** The number of bytes in the first `limit` characters. */
static size_t utf8_prefix(const char *text, size_t limit) {
    size_t length = 0;
    for (; limit > 0 && text[length]; limit--) {
        bool multibyte = text[length++] & 0x80;
        while (multibyte && utf8_is_continuation(text[length]))
            length++;
    }
    return length;
}

void __print_string(sink_t *sink, print_spec_t spec, const void *string) {
    static const char null_text[] = "(null)";
    size_t limit = spec.precision < 0 ? SIZE_MAX : (size_t)spec.precision;
    if (!string)
        print_padded(sink, spec, null_text, limit < strlen(null_text) ? 0 : strlen(null_text));
    else if (spec.size >= SIZE_LONG)
        print_wide_string(sink, spec, string, limit);
    else
        print_padded(sink, spec, string,
                     sink->wide ? utf8_prefix(string, limit) : strnlen(string, limit));
}
