/** Conversion between multibyte text and UTF-16 or UTF-32. */
#pragma once

#include <bits/mbstate.h>
#include <stddef.h>

typedef __CHAR16_TYPE__ char16_t;
typedef __CHAR32_TYPE__ char32_t;

/** mbrtowc for UTF-16. The second half of a pair comes from the next call, which returns -3. */
size_t mbrtoc16(char16_t *__restrict unit, const char *__restrict text, size_t size,
                mbstate_t *__restrict state);
/** wcrtomb for UTF-16. The first half of a pair writes nothing. */
size_t c16rtomb(char *__restrict text, char16_t unit, mbstate_t *__restrict state);
/** mbrtowc for UTF-32. */
size_t mbrtoc32(char32_t *__restrict unit, const char *__restrict text, size_t size,
                mbstate_t *__restrict state);
/** wcrtomb for UTF-32. */
size_t c32rtomb(char *__restrict text, char32_t unit, mbstate_t *__restrict state);
