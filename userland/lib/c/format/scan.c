/** Walks a scanf format and stores the values. */
#include "scan.h"
#include "../wide/encoding.h"
#include "float-bits.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum { MATCHED, MISMATCH, END_OF_INPUT } outcome_t;

typedef struct {
    int position, width;
    bool discard, allocate;
    operand_size_t size;
    char letter;
    /** The text between the brackets of %[...]. */
    const char *set, *set_end;
} scan_spec_t;

/** Parses what follows a '%'. Returns the place after it, or NULL if it is cut short. */
static const char *parse_spec(const char *format, scan_spec_t *spec) {
    *spec = (scan_spec_t){.position = parse_position(&format)};
    for (; *format == '*' || *format == '\''; format++)
        spec->discard |= *format == '*';
    spec->width = parse_count(&format);
    spec->allocate = *format == 'm';
    format += spec->allocate;
    spec->size = parse_size(&format);
    spec->letter = *format++;
    if (spec->letter != '[')
        return spec->letter ? format : NULL;
    // The first member may be a closing bracket.
    const char *first = format + (*format == '^');
    spec->set = format;
    spec->set_end = *first ? strchr(first + 1, ']') : NULL;
    return spec->set_end ? spec->set_end + 1 : NULL;
}

static bool accepts(const scan_spec_t *spec, int c) {
    if (spec->letter != '[')
        return spec->letter == 'c' || !is_space(c);
    bool inverted = *spec->set == '^';
    const unsigned char *end = (const unsigned char *)spec->set_end;
    for (const unsigned char *next = (const unsigned char *)spec->set + inverted; next < end;
         next++) {
        bool is_range = next + 2 < end && next[1] == '-' && next[0] <= next[2];
        if (is_range ? c >= next[0] && c <= next[2] : c == *next)
            return !inverted;
        next += is_range;
    }
    return inverted;
}

static void skip_space(source_t *source) {
    field_t field = {source, SIZE_MAX};
    while (is_space(field_peek(&field)))
        field_skip(&field);
}

static outcome_t match_byte(source_t *source, unsigned char expected) {
    int c = source->peek(source);
    if (c != expected)
        return c == EOF ? END_OF_INPUT : MISMATCH;
    source->skip(source);
    source->count += !(source->wide && utf8_is_continuation(c));
    return MATCHED;
}

/** Appends the next character to `text`, as a wchar_t or as the bytes that it came in. */
static void take_character(field_t *field, token_t *text, bool to_wide) {
    source_t *source = field->source;
    unsigned char bytes[UTF8_MAX] = {field_peek(field)};
    field_skip(field);
    bool decodes = source->wide || (to_wide && __locale_is_utf8);
    size_t expected = decodes ? utf8_length_from_lead(bytes[0]) : 1, length = 1;
    uint32_t character = expected > 1 ? bytes[0] & 0x7F >> expected : bytes[0];
    for (; length < expected && utf8_is_continuation(source->peek(source)); length++) {
        bytes[length] = source->peek(source);
        character = character << 6 | (bytes[length] & 0x3F);
        source->skip(source);
        source->count += !source->wide;
    }
    __token_add(text, to_wide ? (void *)&character : bytes, to_wide ? sizeof character : length);
}

static bool scan_text(field_t *field, token_t *text, const scan_spec_t *spec, void *target) {
    bool to_wide = spec->size >= SIZE_LONG;
    for (int c; (c = field_peek(field)) != EOF && accepts(spec, c);)
        take_character(field, text, to_wide);
    if (text->length == 0)
        return false;
    if (spec->letter != 'c')
        __token_add(text, L"", to_wide ? sizeof(wchar_t) : 1);
    if (!target || text->failed)
        return !target;
    if (spec->allocate)
        target = *(void **)target = malloc(text->length);
    return target && memcpy(target, text->bytes, text->length);
}

static bool terminate(token_t *token) {
    __token_add(token, "", 1);
    return !token->failed;
}

static bool scan_integer(field_t *field, token_t *token, const scan_spec_t *spec, void *target) {
    char letter = spec->letter;
    unsigned base = letter == 'i'                    ? 0
                    : letter == 'o'                  ? 8
                    : letter == 'd' || letter == 'u' ? 10
                                                     : 16;
    if (!__scan_integer(field, token, base) || !terminate(token))
        return false;
    bool is_signed = letter == 'd' || letter == 'i';
    if (target)
        store_integer(target, letter == 'p' ? SIZE_LONG : spec->size,
                      is_signed ? (uint64_t)strtol(token->bytes, NULL, base)
                                : strtoul(token->bytes, NULL, base));
    return true;
}

static bool scan_float(field_t *field, token_t *token, const scan_spec_t *spec, void *target) {
    if (!__scan_float(field, token) || !terminate(token))
        return false;
    const float_format_t *format = spec->size == SIZE_LONG_DOUBLE ? &LONG_DOUBLE_FORMAT
                                   : spec->size == SIZE_LONG      ? &DOUBLE_FORMAT
                                                                  : &FLOAT_FORMAT;
    if (target) {
        uint128_t bits = __parse_float(token->bytes, NULL, format);
        memcpy(target, &bits, (1 + format->exponent_bits + stored_bits(format)) / 8);
    }
    return true;
}

static outcome_t convert(source_t *source, const scan_spec_t *spec, void *target) {
    if (spec->letter != 'c' && spec->letter != '[')
        skip_space(source);
    if (source->peek(source) == EOF)
        return END_OF_INPUT;

    field_t field = {source, spec->width           ? (size_t)spec->width
                             : spec->letter == 'c' ? 1
                                                   : SIZE_MAX};
    token_t token;
    token.bytes = token.small;
    token.capacity = sizeof token.small;
    token.length = token.failed = 0;
    bool matched = false;
    if (strchr("diuxXop", spec->letter))
        matched = scan_integer(&field, &token, spec, target);
    else if (strchr("sc[", spec->letter))
        matched = scan_text(&field, &token, spec, target);
    else if (strchr("fegaFEGA", spec->letter))
        matched = scan_float(&field, &token, spec, target);
    if (token.bytes != token.small)
        free(token.bytes);
    return matched ? MATCHED : MISMATCH;
}

static void *argument_at(va_list arguments, int position) {
    va_list copy;
    va_copy(copy, arguments);
    void *argument = NULL;
    while (position-- > 0)
        argument = va_arg(copy, void *);
    va_end(copy);
    return argument;
}

int __scan(source_t *source, const char *format, va_list arguments) {
    int stored = 0, last_position = 0;
    outcome_t outcome = MATCHED;
    while (outcome == MATCHED && *format) {
        scan_spec_t spec;
        if (is_space(*format)) {
            skip_space(source);
            format++;
        } else if (*format != '%') {
            outcome = match_byte(source, *format++);
        } else if (!(format = parse_spec(format + 1, &spec))) {
            break;
        } else if (spec.letter == '%') {
            skip_space(source);
            outcome = match_byte(source, '%');
        } else {
            int position = spec.discard ? 0 : spec.position ? spec.position : ++last_position;
            void *target = argument_at(arguments, position);
            if (spec.letter != 'n') {
                outcome = convert(source, &spec, target);
                stored += outcome == MATCHED && target;
            } else if (target) {
                store_integer(target, spec.size, source->count);
            }
        }
    }
    return outcome == END_OF_INPUT && stored == 0 ? EOF : stored;
}
