/** Classes of ASCII characters. Arguments are unsigned char values or EOF. */
#pragma once

#include <features.h>

/** Is it a letter or a digit? */
int isalnum(int c);
/** Is it a letter? */
int isalpha(int c);
/** Is it a space or a tab? */
int isblank(int c);
/** Is it a control character? */
int iscntrl(int c);
/** Is it a decimal digit? */
int isdigit(int c);
/** Is it printable and not a space? */
int isgraph(int c);
/** Is it a lower-case letter? */
int islower(int c);
/** Is it printable, space included? */
int isprint(int c);
/** Is it printable and neither a space, a letter nor a digit? */
int ispunct(int c);
/** Is it a space, \t, \n, \v, \f or \r? */
int isspace(int c);
/** Is it an upper-case letter? */
int isupper(int c);
/** Is it a hexadecimal digit? */
int isxdigit(int c);
/** The lower-case form of a letter; anything else unchanged. */
int tolower(int c);
/** The upper-case form of a letter; anything else unchanged. */
int toupper(int c);

#ifdef __LIBC_POSIX
/** Is it in the range 0-127? */
int isascii(int c);
/** The low seven bits. */
int toascii(int c);
#endif
