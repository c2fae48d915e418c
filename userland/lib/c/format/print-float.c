/** The %f, %e, %g and %a conversions. They use integers only, so every digit is exact. */
#include "decimal.h"
#include "print.h"
#include <string.h>

enum { DEFAULT_PRECISION = 6, EXPONENT_ROOM = 16 };

static bool is_upper_case(const print_spec_t *spec) {
    return spec->letter < 'a';
}

/** Writes an exponent such as "e+05" into `room`, and returns where it starts. */
static const char *exponent_text(char room[EXPONENT_ROOM], char letter, int exponent, int digits) {
    char *end = room + EXPONENT_ROOM - 1;
    *end = '\0';
    char *start = __print_digits(end, exponent < 0 ? -exponent : exponent, 10, false);
    while (end - start < digits)
        *--start = '0';
    *--start = exponent < 0 ? '-' : '+';
    *--start = letter;
    return start;
}

/** Prints `count` digits from index `first`, with zeros for those outside the stored ones. */
static void print_digit_range(sink_t *sink, const decimal_t *number, long first, long count) {
    long leading = MIN(MAX(-first, 0), count);
    first += leading;
    long stored = MAX(MIN(number->count - first, count - leading), 0);
    __print_repeated(sink, '0', leading);
    __print_text(sink, number->digits + first, stored);
    __print_repeated(sink, '0', count - leading - stored);
}

/** Prints the digits with `point` of them before the point and `places` after it. */
static void print_layout(sink_t *sink, const print_spec_t *spec, const char *prefix,
                         const decimal_t *number, long point, long places, const char *suffix) {
    long whole = MAX(point, 1);
    bool has_point = places > 0 || spec->alternate;
    size_t suffix_length = strlen(suffix);
    size_t trailing =
        __print_field_start(sink, spec, prefix, whole + has_point + places + suffix_length);
    print_digit_range(sink, number, point - whole, whole);
    __print_text(sink, ".", has_point);
    print_digit_range(sink, number, point, places);
    __print_text(sink, suffix, suffix_length);
    __print_repeated(sink, ' ', trailing);
}

static void print_decimal(sink_t *sink, const print_spec_t *spec, const float_parts_t *value) {
    char room[__decimal_room(value)];
    decimal_t number = __decimal_expand(value, room);
    long places = spec->precision < 0 ? DEFAULT_PRECISION : spec->precision;
    char style = spec->letter | 0x20;

    if (style == 'g') {
        long significant = MAX(places, 1);
        __decimal_round(&number, significant);
        style = number.point > -4 && number.point <= significant ? 'f' : 'e';
        long shown = spec->alternate ? significant : number.count;
        places = MAX(shown - (style == 'f' ? number.point : 1), 0);
    } else {
        __decimal_round(&number, places + (style == 'f' ? number.point : 1));
    }

    const char *sign = sign_text(spec, value->negative);
    if (style == 'f')
        return print_layout(sink, spec, sign, &number, number.point, places, "");
    char exponent[EXPONENT_ROOM];
    print_layout(sink, spec, sign, &number, 1, places,
                 exponent_text(exponent, is_upper_case(spec) ? 'E' : 'e', number.point - 1, 2));
}

static void print_hexadecimal(sink_t *sink, const print_spec_t *spec, const float_format_t *format,
                              const float_parts_t *value) {
    // The bits that do not fill the fraction's digits make the leading one: four of them on x87.
    int places = (format->precision - 1) / 4;
    uint128_t mantissa = value->mantissa;
    int exponent = mantissa ? value->exponent + 4 * places : 0;
    if (spec->precision >= 0 && spec->precision < places) {
        mantissa = shift_right_rounding(mantissa, 4 * (places - spec->precision));
        places = spec->precision;
        if (mantissa >> 4 * places > 0xF) {
            mantissa >>= 4;
            exponent += 4;
        }
    }
    for (; spec->precision < 0 && places > 0 && (mantissa & 0xF) == 0; places--)
        mantissa >>= 4;

    bool upper_case = is_upper_case(spec);
    char digits[2 * sizeof mantissa];
    for (int i = places; i >= 0; i--, mantissa >>= 4)
        digits[i] = (upper_case ? "0123456789ABCDEF" : "0123456789abcdef")[mantissa & 0xF];
    char prefix[sizeof "-0x"], suffix[EXPONENT_ROOM];
    strcat(strcpy(prefix, sign_text(spec, value->negative)), upper_case ? "0X" : "0x");
    print_layout(sink, spec, prefix, &(decimal_t){digits, places + 1, 1}, 1,
                 MAX(places, spec->precision),
                 exponent_text(suffix, upper_case ? 'P' : 'p', exponent, 1));
}

void __print_float(sink_t *sink, print_spec_t spec, const float_format_t *format, uint128_t bits) {
    float_parts_t value = float_unpack(format, bits);
    if (value.kind != FLOAT_FINITE) {
        static const char names[2][2][4] = {{"inf", "INF"}, {"nan", "NAN"}};
        spec.zero = false;
        size_t trailing = __print_field_start(sink, &spec, sign_text(&spec, value.negative), 3);
        __print_text(sink, names[value.kind == FLOAT_NAN][is_upper_case(&spec)], 3);
        __print_repeated(sink, ' ', trailing);
    } else if ((spec.letter | 0x20) == 'a') {
        print_hexadecimal(sink, &spec, format, &value);
    } else {
        print_decimal(sink, &spec, &value);
    }
}
