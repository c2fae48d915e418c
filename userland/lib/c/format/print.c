/** Walks a printf format and fetches the arguments. */
#include "print.h"
#include <errno.h>
#include <limits.h>
#include <string.h>

typedef enum { ARGUMENT_NONE, ARGUMENT_WORD, ARGUMENT_DOUBLE, ARGUMENT_LONG_DOUBLE } argument_t;

/** A specification with its references to arguments. Position 0 means "the next one". */
typedef struct {
    print_spec_t spec;
    int position, width_position, precision_position;
    bool width_is_argument, precision_is_argument;
} directive_t;

typedef struct {
    va_list list;
    /** All the arguments, when the format names them by position. */
    const uint128_t *by_position;
} arguments_t;

static bool parse_flag(print_spec_t *spec, char flag) {
    switch (flag) {
    case '-':
        return spec->left = true;
    case '+':
        return spec->plus = true;
    case ' ':
        return spec->space = true;
    case '#':
        return spec->alternate = true;
    case '0':
        return spec->zero = true;
    default:
        // Digit grouping is accepted, but the C locale has none.
        return flag == '\'';
    }
}

/** Parses what follows a '%'. Returns the place after it. */
static const char *parse_directive(const char *format, directive_t *directive) {
    *directive = (directive_t){.spec.precision = -1, .position = parse_position(&format)};
    print_spec_t *spec = &directive->spec;
    while (parse_flag(spec, *format))
        format++;
    if (*format == '*') {
        format++;
        directive->width_is_argument = true;
        directive->width_position = parse_position(&format);
    } else {
        spec->width = parse_count(&format);
    }
    if (format[0] == '.' && format[1] == '*') {
        format += 2;
        directive->precision_is_argument = true;
        directive->precision_position = parse_position(&format);
    } else if (*format == '.') {
        format++;
        spec->precision = parse_count(&format);
    }
    spec->size = parse_size(&format);
    spec->letter = *format;
    return *format ? format + 1 : format;
}

static argument_t argument_of(const print_spec_t *spec) {
    switch (spec->letter | 0x20) {
    case 'a':
    case 'e':
    case 'f':
    case 'g':
        return spec->size == SIZE_LONG_DOUBLE ? ARGUMENT_LONG_DOUBLE : ARGUMENT_DOUBLE;
    default:
        return spec->letter && strchr("dsucxiXpobBnCS", spec->letter) ? ARGUMENT_WORD
                                                                      : ARGUMENT_NONE;
    }
}

/* Not inlined, so that its x87 code stays off the path of programs without long double. */
static __attribute__((noinline)) uint128_t next_long_double(arguments_t *arguments) {
    union {
        uint128_t bits;
        long double value;
    } argument = {.value = va_arg(arguments->list, long double)};
    return argument.bits;
}

/** The bits of an argument. An int fills a whole slot too, with its upper half undefined. */
static uint128_t fetch(arguments_t *arguments, int position, argument_t type) {
    if (position > 0)
        return arguments->by_position[position];
    switch (type) {
    case ARGUMENT_WORD:
        return va_arg(arguments->list, uint64_t);
    case ARGUMENT_DOUBLE:
        return __builtin_bit_cast(uint64_t, va_arg(arguments->list, double));
    case ARGUMENT_LONG_DOUBLE:
        return next_long_double(arguments);
    default:
        return 0;
    }
}

/** Fetches all arguments in order, learning their types from the directives that name them. */
static bool fetch_by_position(const char *format, arguments_t *arguments, uint128_t *values) {
    argument_t types[NL_ARGMAX + 1] = {0};
    int count = 0;
    while ((format = strchr(format, '%'))) {
        directive_t directive;
        format = parse_directive(format + 1, &directive);
        int highest = MAX(directive.width_position, directive.precision_position);
        count = MAX(count, MAX(highest, directive.position));
        if (count > NL_ARGMAX)
            return false;
        types[directive.position] = argument_of(&directive.spec);
    }
    for (int position = 1; position <= count; position++)
        values[position] = fetch(arguments, 0, types[position] ? types[position] : ARGUMENT_WORD);
    arguments->by_position = values;
    return true;
}

static print_spec_t resolve(const directive_t *directive, arguments_t *arguments) {
    print_spec_t spec = directive->spec;
    if (directive->width_is_argument) {
        int width = fetch(arguments, directive->width_position, ARGUMENT_WORD);
        spec.left |= width < 0;
        spec.width = width < 0 ? -MAX(width, -INT_MAX) : width;
    }
    if (directive->precision_is_argument)
        spec.precision = fetch(arguments, directive->precision_position, ARGUMENT_WORD);
    return spec;
}

/** Returns false if the letter is no conversion. */
static bool convert(sink_t *sink, print_spec_t spec, argument_t type, uint128_t value) {
    void *pointer = (void *)(uintptr_t)value;
    switch (spec.letter) {
    case '%':
        __print_text(sink, "%", 1);
        return true;
    case 'C':
        spec.size = SIZE_LONG;
        [[fallthrough]];
    case 'c':
        __print_character(sink, spec, value);
        return true;
    case 'S':
        spec.size = SIZE_LONG;
        [[fallthrough]];
    case 's':
        __print_string(sink, spec, pointer);
        return true;
    case 'm':
        spec.size = SIZE_INT;
        __print_string(sink, spec, strerror(errno));
        return true;
    case 'n':
        store_integer(pointer, spec.size, sink->count);
        return true;
    }
    if (type == ARGUMENT_WORD)
        __print_integer(sink, spec, value);
    else if (type != ARGUMENT_NONE)
        __print_float(sink, spec, type == ARGUMENT_DOUBLE ? &DOUBLE_FORMAT : &LONG_DOUBLE_FORMAT,
                      value);
    return type != ARGUMENT_NONE;
}

/** Returns 0 or an errno value. */
static int print_all(sink_t *sink, const char *format, arguments_t *arguments) {
    uint128_t values[NL_ARGMAX + 1];
    while (*format && !sink->failed) {
        const char *percent = strchrnul(format, '%');
        __print_text(sink, format, percent - format);
        if (!*percent)
            break;
        directive_t directive;
        format = parse_directive(percent + 1, &directive);
        if (!directive.spec.letter)
            return EINVAL;
        bool positional =
            directive.position || directive.width_position || directive.precision_position;
        if (positional && !arguments->by_position && !fetch_by_position(percent, arguments, values))
            return EINVAL;
        print_spec_t spec = resolve(&directive, arguments);
        argument_t type = argument_of(&spec);
        if (!convert(sink, spec, type, fetch(arguments, directive.position, type)))
            __print_text(sink, percent, format - percent);
    }
    return sink->count > INT_MAX ? EOVERFLOW : 0;
}

int __print(sink_t *sink, const char *format, va_list list) {
    arguments_t arguments = {.by_position = NULL};
    va_copy(arguments.list, list);
    int error = print_all(sink, format, &arguments);
    va_end(arguments.list);
    if (error)
        return __fail(error);
    return sink->failed ? -1 : (int)sink->count;
}
