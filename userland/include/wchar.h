/** Wide characters, which are Unicode code points. Wide streams carry UTF-8. */
#pragma once

#include <bits/mbstate.h>
#include <bits/wide-limits.h>
#include <features.h>
#include <stdarg.h>
#include <stddef.h>

typedef __WINT_TYPE__ wint_t;
typedef struct __stream FILE;
struct tm;

#define WEOF ((wint_t) - 1)

/** The wide form of memcpy. */
wchar_t *wmemcpy(wchar_t *__restrict to, const wchar_t *__restrict from, size_t count);
/** The wide form of memmove. */
wchar_t *wmemmove(wchar_t *to, const wchar_t *from, size_t count);
/** The wide form of memset. */
wchar_t *wmemset(wchar_t *to, wchar_t c, size_t count);
/** The wide form of memcmp. */
int wmemcmp(const wchar_t *a, const wchar_t *b, size_t count);
/** The wide form of memchr. */
wchar_t *wmemchr(const wchar_t *text, wchar_t c, size_t count);
/** The wide form of strlen. */
size_t wcslen(const wchar_t *text);
/** The wide form of strcpy. */
wchar_t *wcscpy(wchar_t *__restrict to, const wchar_t *__restrict from);
/** The wide form of strncpy. */
wchar_t *wcsncpy(wchar_t *__restrict to, const wchar_t *__restrict from, size_t count);
/** The wide form of strcat. */
wchar_t *wcscat(wchar_t *__restrict to, const wchar_t *__restrict from);
/** The wide form of strncat. */
wchar_t *wcsncat(wchar_t *__restrict to, const wchar_t *__restrict from, size_t limit);
/** The wide form of strcmp. */
int wcscmp(const wchar_t *a, const wchar_t *b);
/** The wide form of strncmp. */
int wcsncmp(const wchar_t *a, const wchar_t *b, size_t limit);
/** The wide form of strcoll. */
int wcscoll(const wchar_t *a, const wchar_t *b);
/** The wide form of strxfrm. */
size_t wcsxfrm(wchar_t *__restrict to, const wchar_t *__restrict from, size_t count);
/** The wide form of strchr. */
wchar_t *wcschr(const wchar_t *text, wchar_t c);
/** The wide form of strrchr. */
wchar_t *wcsrchr(const wchar_t *text, wchar_t c);
/** The wide form of strstr. */
wchar_t *wcsstr(const wchar_t *text, const wchar_t *needle);
/** The wide form of strspn. */
size_t wcsspn(const wchar_t *text, const wchar_t *set);
/** The wide form of strcspn. */
size_t wcscspn(const wchar_t *text, const wchar_t *set);
/** The wide form of strpbrk. */
wchar_t *wcspbrk(const wchar_t *text, const wchar_t *set);
/** The wide form of strtok_r. */
wchar_t *wcstok(wchar_t *__restrict text, const wchar_t *__restrict separators,
                wchar_t **__restrict state);

/** The wide form of strtol. */
long wcstol(const wchar_t *__restrict text, wchar_t **__restrict end, int base);
/** The wide form of strtoll. */
long long wcstoll(const wchar_t *__restrict text, wchar_t **__restrict end, int base);
/** The wide form of strtoul. */
unsigned long wcstoul(const wchar_t *__restrict text, wchar_t **__restrict end, int base);
/** The wide form of strtoull. */
unsigned long long wcstoull(const wchar_t *__restrict text, wchar_t **__restrict end, int base);
/** The wide form of strtof. */
float wcstof(const wchar_t *__restrict text, wchar_t **__restrict end);
/** The wide form of strtod. */
double wcstod(const wchar_t *__restrict text, wchar_t **__restrict end);
/** The wide form of strtold. */
long double wcstold(const wchar_t *__restrict text, wchar_t **__restrict end);
/** The wide form of strftime. */
size_t wcsftime(wchar_t *__restrict buffer, size_t size, const wchar_t *__restrict format,
                const struct tm *__restrict date);

/** The wide character that one byte stands for, or WEOF. */
wint_t btowc(int byte);
/** The one byte that stands for a wide character, or EOF. */
int wctob(wint_t wide);
/** Tells whether a state is between characters. */
int mbsinit(const mbstate_t *state);
/** Decodes a character. Returns the bytes used, 0 for NUL, -1 if invalid, -2 if incomplete. */
size_t mbrtowc(wchar_t *__restrict wide, const char *__restrict text, size_t size,
               mbstate_t *__restrict state);
/** mbrtowc without storing the character. */
size_t mbrlen(const char *__restrict text, size_t size, mbstate_t *__restrict state);
/** Encodes a character. Returns its number of bytes, or -1. */
size_t wcrtomb(char *__restrict text, wchar_t wide, mbstate_t *__restrict state);
/** mbstowcs that advances `*text`. */
size_t mbsrtowcs(wchar_t *__restrict wide, const char **__restrict text, size_t limit,
                 mbstate_t *__restrict state);
/** wcstombs that advances `*wide`. */
size_t wcsrtombs(char *__restrict text, const wchar_t **__restrict wide, size_t limit,
                 mbstate_t *__restrict state);

/** Marks a new stream as wide (positive `mode`) or narrow (negative). Returns its mark. */
int fwide(FILE *stream, int mode);
/** The wide form of fgetc. */
wint_t fgetwc(FILE *stream);
/** The wide form of getc. */
wint_t getwc(FILE *stream);
/** The wide form of getchar. */
wint_t getwchar(void);
/** The wide form of ungetc. */
wint_t ungetwc(wint_t c, FILE *stream);
/** The wide form of fgets. */
wchar_t *fgetws(wchar_t *__restrict buffer, int size, FILE *__restrict stream);
/** The wide form of fputc. */
wint_t fputwc(wchar_t c, FILE *stream);
/** The wide form of putc. */
wint_t putwc(wchar_t c, FILE *stream);
/** The wide form of putchar. */
wint_t putwchar(wchar_t c);
/** The wide form of fputs. */
int fputws(const wchar_t *__restrict text, FILE *__restrict stream);
/** The wide form of printf. */
int wprintf(const wchar_t *__restrict format, ...);
/** The wide form of fprintf. */
int fwprintf(FILE *__restrict stream, const wchar_t *__restrict format, ...);
/** wprintf into `size` wide characters. Returns -1 if the text does not fit. */
int swprintf(wchar_t *__restrict buffer, size_t size, const wchar_t *__restrict format, ...);
/** The wide form of vprintf. */
int vwprintf(const wchar_t *__restrict format, va_list arguments);
/** The wide form of vfprintf. */
int vfwprintf(FILE *__restrict stream, const wchar_t *__restrict format, va_list arguments);
/** swprintf with a va_list. */
int vswprintf(wchar_t *__restrict buffer, size_t size, const wchar_t *__restrict format,
              va_list arguments);
/** The wide form of scanf. */
int wscanf(const wchar_t *__restrict format, ...);
/** The wide form of fscanf. */
int fwscanf(FILE *__restrict stream, const wchar_t *__restrict format, ...);
/** The wide form of sscanf. */
int swscanf(const wchar_t *__restrict text, const wchar_t *__restrict format, ...);
/** The wide form of vscanf. */
int vwscanf(const wchar_t *__restrict format, va_list arguments);
/** The wide form of vfscanf. */
int vfwscanf(FILE *__restrict stream, const wchar_t *__restrict format, va_list arguments);
/** The wide form of vsscanf. */
int vswscanf(const wchar_t *__restrict text, const wchar_t *__restrict format, va_list arguments);

#ifdef __LIBC_POSIX
/** The wide form of strnlen. */
size_t wcsnlen(const wchar_t *text, size_t limit);
/** The wide form of strdup. */
wchar_t *wcsdup(const wchar_t *text);
/** The wide form of strcasecmp. */
int wcscasecmp(const wchar_t *a, const wchar_t *b);
/** The wide form of strncasecmp. */
int wcsncasecmp(const wchar_t *a, const wchar_t *b, size_t limit);
/** The columns that a character takes on a terminal, or -1 if it is not printable. */
int wcwidth(wchar_t c);
/** The sum of wcwidth over at most `limit` characters, or -1. */
int wcswidth(const wchar_t *text, size_t limit);
#endif
