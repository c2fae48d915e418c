/** strtod and its relatives. Integer arithmetic finds the nearest value exactly. */
#include "big.h"
#include "float-bits.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>

/** Far outside every format's range, yet safe to add to. */
enum { EXPONENT_LIMIT = 1 << 28 };

/** A number as written: `count` significant digits, with maybe a point among them. */
typedef struct {
    const char *first;
    long count;
    /** How many digits stand before the point; negative if zeros follow it first. */
    long point;
    /** What follows the e or p. */
    long exponent;
    const char *end;
} literal_t;

/** mantissa * 2^exponent, plus a little more if `inexact`. */
typedef struct {
    uint128_t mantissa;
    long exponent;
    bool inexact;
} approximation_t;

static bool starts_number(const char *text, unsigned base) {
    return digit_value(text[*text == '.']) < base;
}

static void scan_exponent(literal_t *literal, char letter) {
    const char *next = literal->end;
    if ((*next++ | 0x20) != letter)
        return;
    bool negative = *next == '-';
    next += *next == '-' || *next == '+';
    long exponent = 0;
    for (; is_digit(*next); literal->end = ++next)
        exponent = MIN(exponent * 10 + (*next - '0'), EXPONENT_LIMIT);
    literal->exponent = negative ? -exponent : exponent;
}

static literal_t scan(const char *text, unsigned base) {
    literal_t literal = {0};
    bool after_point = false;
    for (long seen = 0;; text++) {
        if (*text == '.' && !after_point) {
            after_point = true;
        } else if (digit_value(*text) >= base) {
            break;
        } else if (*text == '0' && seen == 0) {
            literal.point -= after_point;
        } else {
            if (seen++ == 0)
                literal.first = text;
            if (*text != '0')
                literal.count = seen;
            literal.point += !after_point;
        }
    }
    literal.end = text;
    scan_exponent(&literal, base == 16 ? 'p' : 'e');
    return literal;
}

static unsigned next_digit(const char **text) {
    *text += **text == '.';
    return digit_value(*(*text)++);
}

static approximation_t from_hexadecimal(const literal_t *literal) {
    long used = MIN(literal->count, 30);
    uint128_t mantissa = 0;
    const char *text = literal->first;
    for (long i = 0; i < used; i++)
        mantissa = mantissa << 4 | next_digit(&text);
    return (approximation_t){mantissa, 4 * (literal->point - used) + literal->exponent,
                             used < literal->count};
}

/** The first `bits` bits of top / bottom. Both are overwritten. */
static approximation_t divide(big_t *top, big_t *bottom, int bits) {
    int excess = big_bit_length(top) - big_bit_length(bottom);
    big_multiply_by_power(excess > 0 ? bottom : top, 2, abs(excess));
    uint128_t quotient = 0;
    for (int i = 0; i < bits; i++) {
        bool fits = !big_is_less(top, bottom);
        if (fits)
            big_subtract(top, bottom);
        quotient = quotient << 1 | fits;
        big_multiply_add(top, 2, 0);
    }
    return (approximation_t){quotient, excess - (bits - 1), top->count > 0};
}

static approximation_t from_decimal(const literal_t *literal, const float_format_t *format) {
    // 10^range is beyond the format both ways, and no tie has more than `decisive` digits.
    long range = -least_exponent(format) * 31 / 100 + 2;
    long decisive = -least_exponent(format) * 7 / 10 + format->precision;
    long magnitude = literal->point + literal->exponent;
    if (literal->count == 0)
        return (approximation_t){0};
    if (labs(magnitude) > range)
        return (approximation_t){1, magnitude > 0 ? EXPONENT_LIMIT : -EXPONENT_LIMIT, true};

    int used = MIN(literal->count, decisive);
    int power = magnitude - used;
    int limbs = MAX(10 * used + 7 * MAX(power, 0), 7 * -power) / 3 / 64 + 3;
    uint64_t top_limbs[limbs], bottom_limbs[limbs];
    big_t top = {top_limbs, 0}, bottom = {bottom_limbs, 0};
    const char *text = literal->first;
    for (int i = 0; i < used; i++)
        big_multiply_add(&top, 10, next_digit(&text));
    big_multiply_add(&bottom, 0, 1);
    big_multiply_by_power(power > 0 ? &top : &bottom, 5, abs(power));

    approximation_t value = divide(&top, &bottom, format->precision + 3);
    value.exponent += power;
    value.inexact |= used < literal->count;
    return value;
}

static float_parts_t round_to_format(approximation_t value, const float_format_t *format) {
    enum { WORKING_BITS = 125 };
    if (value.mantissa == 0)
        return (float_parts_t){0};
    // With room below the rounding position, one low bit can stand for all that was left out.
    int shift = WORKING_BITS - bit_length(value.mantissa);
    uint128_t wide = value.mantissa << shift | value.inexact;
    long wide_exponent = value.exponent - shift;
    long normal_exponent = wide_exponent + WORKING_BITS - format->precision;
    long exponent = MAX(normal_exponent, least_exponent(format));
    int dropped = MIN(exponent - wide_exponent, 127);
    uint128_t mantissa = shift_right_rounding(wide, dropped);
    if (exponent > normal_exponent && mantissa << dropped != wide)
        errno = ERANGE;
    if (mantissa >> format->precision) {
        mantissa >>= 1;
        exponent++;
    }
    if (exponent + format->precision <= 1 << (format->exponent_bits - 1))
        return (float_parts_t){.mantissa = mantissa, .exponent = exponent};
    errno = ERANGE;
    return (float_parts_t){.kind = FLOAT_INFINITE};
}

static const char *skip_nan_payload(const char *text) {
    if (*text != '(')
        return text;
    const char *next = text + 1;
    while (digit_value(*next) < 36 || *next == '_')
        next++;
    return *next == ')' ? next + 1 : text;
}

/** Parses what follows the sign. Returns the place after it, or NULL if it is no number. */
static const char *parse_magnitude(const char *text, const float_format_t *format,
                                   float_parts_t *value) {
    if (starts_number(text, 10)) {
        bool is_hex = text[0] == '0' && (text[1] | 0x20) == 'x' && starts_number(text + 2, 16);
        literal_t literal = is_hex ? scan(text + 2, 16) : scan(text, 10);
        *value = round_to_format(
            is_hex ? from_hexadecimal(&literal) : from_decimal(&literal, format), format);
        return literal.end;
    }
    if (strncasecmp(text, "inf", 3) == 0) {
        value->kind = FLOAT_INFINITE;
        return text + (strncasecmp(text, "infinity", 8) == 0 ? 8 : 3);
    }
    if (strncasecmp(text, "nan", 3) == 0) {
        value->kind = FLOAT_NAN;
        return skip_nan_payload(text + 3);
    }
    return NULL;
}

uint128_t __parse_float(const char *text, char **end, const float_format_t *format) {
    const char *sign = text;
    while (is_space(*sign))
        sign++;
    float_parts_t value = {0};
    const char *after = parse_magnitude(sign + (*sign == '-' || *sign == '+'), format, &value);
    value.negative = after && *sign == '-';
    if (end)
        *end = (char *)(after ? after : text);
    return float_pack(format, value);
}

PUBLIC float strtof(const char *restrict text, char **restrict end) {
    return __builtin_bit_cast(float, (uint32_t)__parse_float(text, end, &FLOAT_FORMAT));
}

PUBLIC double strtod(const char *restrict text, char **restrict end) {
    return __builtin_bit_cast(double, (uint64_t)__parse_float(text, end, &DOUBLE_FORMAT));
}

PUBLIC long double strtold(const char *restrict text, char **restrict end) {
    return __builtin_bit_cast(long double, __parse_float(text, end, &LONG_DOUBLE_FORMAT));
}

PUBLIC double atof(const char *text) {
    return strtod(text, NULL);
}
