/** The formatter behind printf. */
#pragma once

#include "conversion.h"
#include "float-bits.h"

/** Receives formatted text. Destinations embed it as their first member. */
typedef struct sink {
    void (*write)(struct sink *sink, const char *text, size_t length);
    /** Text is UTF-8, and widths and the count are in characters: the wprintf family. */
    bool wide;
    bool failed;
    size_t count;
} sink_t;

/** One conversion specification, such as %-08.3lf. */
typedef struct {
    bool left, plus, space, alternate, zero;
    int width;
    /** Negative when none is given. */
    int precision;
    operand_size_t size;
    char letter;
} print_spec_t;

/** Formats into a sink. Returns the length, or -1. */
int __print(sink_t *sink, const char *format, va_list arguments);

struct __stream;
/** Formats into an unlocked stream. */
int __print_to_stream(struct __stream *stream, bool wide, const char *format, va_list arguments);

void __print_text(sink_t *sink, const char *text, size_t length);
void __print_repeated(sink_t *sink, char c, size_t count);

/**
 * Starts a field whose body is `length` long: writes the padding and the `prefix` (sign, 0x) that
 * come before the body. Returns how many spaces must follow the body.
 */
size_t __print_field_start(sink_t *sink, const print_spec_t *spec, const char *prefix,
                           size_t length);

/** Writes the digits of `value` so that they end at `end`. Returns where they start. */
char *__print_digits(char *end, uint64_t value, unsigned base, bool upper_case);

void __print_integer(sink_t *sink, print_spec_t spec, uint64_t value);
void __print_string(sink_t *sink, print_spec_t spec, const void *string);
void __print_character(sink_t *sink, print_spec_t spec, uint32_t character);
void __print_float(sink_t *sink, print_spec_t spec, const float_format_t *format, uint128_t bits);

static inline const char *sign_text(const print_spec_t *spec, bool negative) {
    return negative ? "-" : spec->plus ? "+" : spec->space ? " " : "";
}
