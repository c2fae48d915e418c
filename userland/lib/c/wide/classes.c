/**
 * Classes of wide characters. The UTF-8 locale knows the cases of the Latin, Greek and Cyrillic
 * alphabets; of the rest, whatever is not a known space, control or symbol counts as a letter.
 */
#include "encoding.h"
#include <ctype.h>
#include <string.h>
#include <wchar.h>
#include <wctype.h>

typedef struct {
    uint32_t first, last;
} range_t;

static const range_t spaces[] = {{0x1680, 0x1680}, {0x2000, 0x2006}, {0x2008, 0x200A},
                                 {0x2028, 0x2029}, {0x205F, 0x205F}, {0x3000, 0x3000}};
static const range_t controls[] = {{0x80, 0x9F}, {0x2028, 0x2029}};
static const range_t symbols[] = {
    {0xA0, 0xA9},     {0xAB, 0xB4},     {0xB6, 0xB9},     {0xBB, 0xBF},     {0xD7, 0xD7},
    {0xF7, 0xF7},     {0x300, 0x36F},   {0x2000, 0x2BFF}, {0x2E00, 0x2FFF}, {0x3000, 0x3004},
    {0x3008, 0x3020}, {0xE000, 0xF8FF}, {0xFE00, 0xFE6F}, {0xFF01, 0xFF0F}, {0x1F000, 0x1FAFF}};
static const range_t zero_width[] = {{0x300, 0x36F}, {0x200B, 0x200F}, {0xFE00, 0xFE0F}};
static const range_t double_width[] = {{0x1100, 0x115F},   {0x2E80, 0xA4CF},   {0xAC00, 0xD7A3},
                                       {0xF900, 0xFAFF},   {0xFF01, 0xFF60},   {0xFFE0, 0xFFE6},
                                       {0x1F300, 0x1F64F}, {0x1F680, 0x1F6FF}, {0x1F900, 0x1F9FF},
                                       {0x20000, 0x3FFFD}};

/** Upper-case letters, and the distance to their lower case. With distance 1 the two alternate. */
static const struct {
    range_t upper;
    int distance;
} cases[] = {
    {{0xC0, 0xD6}, 32},   {{0xD8, 0xDE}, 32},   {{0x100, 0x12E}, 1},    {{0x132, 0x136}, 1},
    {{0x139, 0x147}, 1},  {{0x14A, 0x176}, 1},  {{0x178, 0x178}, -121}, {{0x179, 0x17D}, 1},
    {{0x386, 0x386}, 38}, {{0x388, 0x38A}, 37}, {{0x38C, 0x38C}, 64},   {{0x38E, 0x38F}, 63},
    {{0x391, 0x3A1}, 32}, {{0x3A3, 0x3AB}, 32}, {{0x400, 0x40F}, 80},   {{0x410, 0x42F}, 32},
    {{0x460, 0x480}, 1},  {{0x48A, 0x4BE}, 1},  {{0x1E00, 0x1E94}, 1},  {{0x1EA0, 0x1EFE}, 1},
};

enum { SHARP_S = 0xDF, FINAL_SIGMA = 0x3C2, CAPITAL_SIGMA = 0x3A3 };

static bool in_ranges(uint32_t c, const range_t *ranges, size_t count) {
    for (size_t i = 0; __locale_is_utf8 && i < count; i++) {
        if (c >= ranges[i].first && c <= ranges[i].last)
            return true;
    }
    return false;
}
#define IN(c, ranges) in_ranges(c, ranges, COUNT_OF(ranges))

static bool is_ascii(uint32_t c) {
    return c < 0x80;
}

static bool is_upper_in(uint32_t c, size_t row) {
    return in_ranges(c, &cases[row].upper, 1) &&
           (cases[row].distance != 1 || (c - cases[row].upper.first) % 2 == 0);
}

PUBLIC wint_t towlower(wint_t c) {
    for (size_t row = 0; !is_ascii(c) && row < COUNT_OF(cases); row++) {
        if (is_upper_in(c, row))
            return c + cases[row].distance;
    }
    return tolower(c);
}

PUBLIC wint_t towupper(wint_t c) {
    for (size_t row = 0; !is_ascii(c) && row < COUNT_OF(cases); row++) {
        if (is_upper_in((uint32_t)c - cases[row].distance, row))
            return c - cases[row].distance;
    }
    return __locale_is_utf8 && c == FINAL_SIGMA ? CAPITAL_SIGMA : toupper(c);
}

PUBLIC int iswupper(wint_t c) {
    return towlower(c) != c;
}

PUBLIC int iswlower(wint_t c) {
    return towupper(c) != c || (__locale_is_utf8 && c == SHARP_S);
}

PUBLIC int iswcntrl(wint_t c) {
    return iscntrl(c) || IN(c, controls);
}

PUBLIC int iswspace(wint_t c) {
    return isspace(c) || IN(c, spaces);
}

PUBLIC int iswblank(wint_t c) {
    return isblank(c) || (IN(c, spaces) && !IN(c, controls));
}

PUBLIC int iswprint(wint_t c) {
    return (is_ascii(c) || (__locale_is_utf8 && is_unicode_scalar(c))) && !iswcntrl(c);
}

PUBLIC int iswgraph(wint_t c) {
    return iswprint(c) && !iswspace(c);
}

PUBLIC int iswpunct(wint_t c) {
    return ispunct(c) || (iswgraph(c) && IN(c, symbols));
}

PUBLIC int iswalnum(wint_t c) {
    return iswgraph(c) && !iswpunct(c);
}

PUBLIC int iswalpha(wint_t c) {
    return iswalnum(c) && !is_digit(c);
}

PUBLIC int iswdigit(wint_t c) {
    return is_digit(c);
}

PUBLIC int iswxdigit(wint_t c) {
    return isxdigit(c);
}

PUBLIC int wcwidth(wchar_t c) {
    if (c == 0 || IN(c, zero_width))
        return 0;
    return !iswprint(c) ? -1 : IN(c, double_width) ? 2 : 1;
}

PUBLIC int wcswidth(const wchar_t *text, size_t limit) {
    int total = 0;
    for (; limit-- && *text; text++) {
        if (wcwidth(*text) < 0)
            return -1;
        total += wcwidth(*text);
    }
    return total;
}

PUBLIC wctype_t wctype(const char *name) {
    static const struct {
        const char *name;
        wctype_t test;
    } classes[] = {
        {"alnum", iswalnum}, {"alpha", iswalpha}, {"blank", iswblank}, {"cntrl", iswcntrl},
        {"digit", iswdigit}, {"graph", iswgraph}, {"lower", iswlower}, {"print", iswprint},
        {"punct", iswpunct}, {"space", iswspace}, {"upper", iswupper}, {"xdigit", iswxdigit},
    };
    for (size_t i = 0; i < COUNT_OF(classes); i++) {
        if (strcmp(name, classes[i].name) == 0)
            return classes[i].test;
    }
    return NULL;
}

PUBLIC int iswctype(wint_t c, wctype_t type) {
    return type && type(c);
}

PUBLIC wctrans_t wctrans(const char *name) {
    return strcmp(name, "tolower") == 0 ? towlower : strcmp(name, "toupper") == 0 ? towupper : NULL;
}

PUBLIC wint_t towctrans(wint_t c, wctrans_t mapping) {
    return mapping ? mapping(c) : c;
}
