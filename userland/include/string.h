/** Byte arrays and NUL-terminated strings. */
#pragma once

#include <features.h>
#include <stddef.h>

/** Copies `size` bytes between ranges that do not overlap. Returns `to`. */
void *memcpy(void *__restrict to, const void *__restrict from, size_t size);
/** Copies `size` bytes; the ranges may overlap. Returns `to`. */
void *memmove(void *to, const void *from, size_t size);
/** Fills `size` bytes with `byte`. Returns `to`. */
void *memset(void *to, int byte, size_t size);
/** Compares bytes: negative, zero or positive as `a` is below, equal to or above `b`. */
int memcmp(const void *a, const void *b, size_t size);
/** The first `byte` among `size` bytes, or NULL. */
void *memchr(const void *bytes, int byte, size_t size);

/** The number of bytes before the terminator. */
size_t strlen(const char *text);
/** Copies a string with its terminator. Returns `to`. */
char *strcpy(char *__restrict to, const char *__restrict from);
/** Writes exactly `size` bytes, padding with NULs. A long `from` leaves `to` unterminated. */
char *strncpy(char *__restrict to, const char *__restrict from, size_t size);
/** Appends `from` to `to`. Returns `to`. */
char *strcat(char *__restrict to, const char *__restrict from);
/** Appends at most `limit` bytes and a terminator. Returns `to`. */
char *strncat(char *__restrict to, const char *__restrict from, size_t limit);
/** Compares strings: negative, zero or positive as `a` is below, equal to or above `b`. */
int strcmp(const char *a, const char *b);
/** strcmp on at most `limit` bytes. */
int strncmp(const char *a, const char *b, size_t limit);
/** Compares in the locale's order, which here is that of strcmp. */
int strcoll(const char *a, const char *b);
/** Writes the sort key of `from` if it fits in `size` bytes. Returns its length. */
size_t strxfrm(char *__restrict to, const char *__restrict from, size_t size);
/** The first `c` in `text`, or NULL. */
char *strchr(const char *text, int c);
/** The last `c` in `text`, or NULL. */
char *strrchr(const char *text, int c);
/** The first occurrence of `needle` in `text`, or NULL. */
char *strstr(const char *text, const char *needle);
/** The length of the prefix made only of bytes in `set`. */
size_t strspn(const char *text, const char *set);
/** The length of the prefix with no byte of `set`. */
size_t strcspn(const char *text, const char *set);
/** The first byte of `text` that is in `set`, or NULL. */
char *strpbrk(const char *text, const char *set);
/** Cuts the next token out of `text`; pass NULL to go on with the same string. */
char *strtok(char *__restrict text, const char *__restrict separators);
/** The message for an errno value. */
char *strerror(int error);

#if defined(__LIBC_POSIX) || __STDC_VERSION__ >= 202311L
/** A copy from malloc, or NULL. */
char *strdup(const char *text);
/** A terminated copy of at most `limit` bytes from malloc, or NULL. */
char *strndup(const char *text, size_t limit);
/** Copies up to and including `byte`. Returns the place after it in `to`, or NULL. */
void *memccpy(void *__restrict to, const void *__restrict from, int byte, size_t size);
#endif

#ifdef __LIBC_POSIX
#include <strings.h>

/** strlen, but at most `limit`. */
size_t strnlen(const char *text, size_t limit);
/** strcpy that returns the address of the new terminator. */
char *stpcpy(char *__restrict to, const char *__restrict from);
/** strncpy that returns the end of the copied text. */
char *stpncpy(char *__restrict to, const char *__restrict from, size_t size);
/** Copies what fits in `size` bytes, always terminated. Returns strlen(from). */
size_t strlcpy(char *__restrict to, const char *__restrict from, size_t size);
/** Appends what fits in `size` bytes in all. Returns the length it tried to make. */
size_t strlcat(char *__restrict to, const char *__restrict from, size_t size);
/** strtok that keeps its place in `*state`. */
char *strtok_r(char *__restrict text, const char *__restrict separators, char **__restrict state);
/** Cuts the next field, which may be empty, off `*text`. */
char *strsep(char **__restrict text, const char *__restrict separators);
/** Copies the message for `error`. Returns 0, or ERANGE if it was cut. */
int strerror_r(int error, char *buffer, size_t size);
/** The description of a signal. */
char *strsignal(int number);
/** Zeroes memory in a way that the compiler does not remove. */
void explicit_bzero(void *bytes, size_t size);
#endif

#ifdef __LIBC_GNU
/** memcpy that returns the end of the copy. */
void *mempcpy(void *__restrict to, const void *__restrict from, size_t size);
/** The last `byte` among `size` bytes, or NULL. */
void *memrchr(const void *bytes, int byte, size_t size);
/** The first occurrence of `needle` among `size` bytes, or NULL. */
void *memmem(const void *bytes, size_t size, const void *needle, size_t needle_size);
/** The first `c` in `text`, or its terminator. */
char *strchrnul(const char *text, int c);
/** strstr that ignores case. */
char *strcasestr(const char *text, const char *needle);
#endif
