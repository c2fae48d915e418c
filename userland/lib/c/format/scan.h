/** The parser behind scanf. */
#pragma once

#include "conversion.h"

/** Supplies input. Sources embed it as their first member. */
typedef struct source {
    /** The next byte without consuming it, or EOF. */
    int (*peek)(struct source *source);
    void (*skip)(struct source *source);
    /** Input is UTF-8, and widths and the count are in characters: the wscanf family. */
    bool wide;
    size_t count;
} source_t;

/** One conversion's view of the input, which ends after `room` characters. */
typedef struct {
    source_t *source;
    size_t room;
} field_t;

/** Text that grows on the heap once it outgrows the stack. */
typedef struct {
    char *bytes;
    size_t length, capacity;
    bool failed;
    char small[64];
} token_t;

int __scan(source_t *source, const char *format, va_list arguments);
int __scan_string(const char *text, bool wide, const char *format, va_list arguments);
struct __stream;
int __scan_stream(struct __stream *stream, bool wide, const char *format, va_list arguments);

void __token_add(token_t *token, const void *bytes, size_t size);

/** Reads an integer in `base`, or by its prefix if that is 0. False if there is none. */
bool __scan_integer(field_t *field, token_t *token, unsigned base);
/** Reads the longest text that could begin a floating-point number. False if it cannot be one. */
bool __scan_float(field_t *field, token_t *token);

static inline int field_peek(field_t *field) {
    return field->room > 0 ? field->source->peek(field->source) : -1;
}

static inline void field_skip(field_t *field) {
    field->source->skip(field->source);
    field->source->count++;
    field->room--;
}
