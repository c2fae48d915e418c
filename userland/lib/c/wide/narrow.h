/** The wide functions that format or parse go through UTF-8 and their narrow twins. */
#pragma once

#include "encoding.h"

/** A UTF-8 copy of a wide string from malloc, or NULL. Invalid characters become '?'. */
char *__to_utf8(const wchar_t *wide);

/** Decodes UTF-8 into `size` wide characters, terminated. Returns the length, or -1 if it is cut.
 */
int __from_utf8(wchar_t *wide, size_t size, const char *text, size_t length);
