/** Collects the characters of a number with one byte of look-ahead, for strtol or strtod. */
#include "scan.h"
#include <stdlib.h>
#include <string.h>

void __token_add(token_t *token, const void *bytes, size_t size) {
    if (token->length + size > token->capacity) {
        bool on_heap = token->bytes != token->small;
        char *grown = realloc(on_heap ? token->bytes : NULL, token->capacity * 2);
        token->failed |= !grown;
        if (!grown)
            return;
        token->bytes = on_heap ? grown : memcpy(grown, token->small, token->length);
        token->capacity *= 2;
    }
    memcpy(token->bytes + token->length, bytes, size);
    token->length += size;
}

static bool take_if(field_t *field, token_t *token, bool wanted) {
    if (wanted) {
        __token_add(token, &(char){field_peek(field)}, 1);
        field_skip(field);
    }
    return wanted;
}

static bool take(field_t *field, token_t *token, char c) {
    return take_if(field, token, field_peek(field) == c);
}

/** Takes the letters of a lower-case word in either case, as far as they match. */
static bool take_word(field_t *field, token_t *token, const char *word) {
    while (*word && take_if(field, token, (field_peek(field) | 0x20) == *word))
        word++;
    return !*word;
}

static void take_sign(field_t *field, token_t *token) {
    if (!take(field, token, '+'))
        take(field, token, '-');
}

static bool take_digits(field_t *field, token_t *token, unsigned base) {
    bool any = false;
    while (take_if(field, token, digit_value(field_peek(field)) < base))
        any = true;
    return any;
}

bool __scan_integer(field_t *field, token_t *token, unsigned base) {
    take_sign(field, token);
    bool has_zero = take(field, token, '0');
    if (has_zero && (base == 0 || base == 16) && take_word(field, token, "x"))
        base = 16;
    if (base == 0)
        base = has_zero ? 8 : 10;
    return take_digits(field, token, base) || has_zero;
}

bool __scan_float(field_t *field, token_t *token) {
    take_sign(field, token);
    if (take_word(field, token, "n"))
        return take_word(field, token, "an");
    if (take_word(field, token, "i"))
        return take_word(field, token, "nf") &&
               (!take_word(field, token, "i") || take_word(field, token, "nity"));

    bool has_zero = take(field, token, '0');
    unsigned base = has_zero && take_word(field, token, "x") ? 16 : 10;
    bool has_digits = take_digits(field, token, base) || (has_zero && base == 10);
    if (take(field, token, '.'))
        has_digits |= take_digits(field, token, base);
    if (has_digits && take_word(field, token, base == 16 ? "p" : "e")) {
        take_sign(field, token);
        take_digits(field, token, 10);
    }
    return has_digits;
}
