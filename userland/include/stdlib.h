/** Memory allocation, number conversion, sorting and the process's end. */
#pragma once

#include <features.h>
#include <stddef.h>

#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX 2147483647
/** The most bytes that one character takes in the current locale. */
#define MB_CUR_MAX (__multibyte_max())
size_t __multibyte_max(void);

typedef struct {
    int quot, rem;
} div_t;
typedef struct {
    long quot, rem;
} ldiv_t;
typedef struct {
    long long quot, rem;
} lldiv_t;

/** `size` uninitialised bytes aligned to 16, or NULL when memory is used up. */
void *malloc(size_t size);
/** `count` zeroed items, or NULL. */
void *calloc(size_t count, size_t size);
/** Resizes a block, moving it if needed. On NULL the old block is untouched. */
void *realloc(void *block, size_t size);
/** malloc with an alignment that is a power of two. */
void *aligned_alloc(size_t alignment, size_t size);
/** Releases a block; NULL is ignored. Freeing one twice aborts with a message. */
void free(void *block);

/** Runs the atexit handlers, flushes all streams and ends the process. */
__LIBC_NORETURN void exit(int status);
/** Ends the process at once, without handlers or flushing. */
__LIBC_NORETURN void _Exit(int status);
/** Runs the at_quick_exit handlers and ends the process without flushing. */
__LIBC_NORETURN void quick_exit(int status);
/** Ends the process with SIGABRT. */
__LIBC_NORETURN void abort(void);
/** Registers a handler for exit. Handlers run last first. */
int atexit(void (*handler)(void));
/** Registers a handler for quick_exit. */
int at_quick_exit(void (*handler)(void));
/** The value of an environment variable, or NULL. */
char *getenv(const char *name);
/** Runs a command with /bin/sh. Returns its wait status. */
int system(const char *command);

/** The decimal number at the start of `text`, or 0. */
int atoi(const char *text);
/** atoi for long. */
long atol(const char *text);
/** atoi for long long. */
long long atoll(const char *text);
/** The floating-point number at the start of `text`, or 0. */
double atof(const char *text);
/** Parses an integer in base 2-36, or by its prefix if `base` is 0. Overflow sets ERANGE. */
long strtol(const char *__restrict text, char **__restrict end, int base);
/** strtol for long long. */
long long strtoll(const char *__restrict text, char **__restrict end, int base);
/** strtol for unsigned long. */
unsigned long strtoul(const char *__restrict text, char **__restrict end, int base);
/** strtol for unsigned long long. */
unsigned long long strtoull(const char *__restrict text, char **__restrict end, int base);
/** Parses a decimal or hexadecimal number, "inf" or "nan" to the nearest double. */
double strtod(const char *__restrict text, char **__restrict end);
/** strtod for float. */
float strtof(const char *__restrict text, char **__restrict end);
/** strtod for long double. */
long double strtold(const char *__restrict text, char **__restrict end);

/** Sorts an array. Equal items keep their order. */
void qsort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *));
/** Finds `key` in a sorted array, or returns NULL. */
void *bsearch(const void *key, const void *items, size_t count, size_t size,
              int (*compare)(const void *, const void *));

/** The next pseudo-random number from 0 to RAND_MAX; the same sequence as glibc's. */
int rand(void);
/** Restarts rand's sequence from a seed. */
void srand(unsigned seed);

/** The absolute value. */
int abs(int value);
/** abs for long. */
long labs(long value);
/** abs for long long. */
long long llabs(long long value);
/** Quotient and remainder at once. */
div_t div(int numerator, int denominator);
/** div for long. */
ldiv_t ldiv(long numerator, long denominator);
/** div for long long. */
lldiv_t lldiv(long long numerator, long long denominator);

/** The number of bytes in the next character, or -1. */
int mblen(const char *text, size_t size);
/** Decodes one character. Returns its number of bytes, or -1. */
int mbtowc(wchar_t *__restrict wide, const char *__restrict text, size_t size);
/** Encodes one character. Returns its number of bytes, or -1. */
int wctomb(char *text, wchar_t wide);
/** Decodes a string into at most `limit` wide characters. */
size_t mbstowcs(wchar_t *__restrict wide, const char *__restrict text, size_t limit);
/** Encodes a wide string into at most `limit` bytes. */
size_t wcstombs(char *__restrict text, const wchar_t *__restrict wide, size_t limit);

#ifdef __LIBC_POSIX
#include <alloca.h>
#include <bits/wait-status.h>
#include <sys/types.h>

/** aligned_alloc that stores the block and returns 0, EINVAL or ENOMEM. */
int posix_memalign(void **block, size_t alignment, size_t size);
/** realloc for `count` items; fails if the size overflows. */
void *reallocarray(void *block, size_t count, size_t size);
/** Sets an environment variable; an existing one only if `overwrite`. */
int setenv(const char *name, const char *value, int overwrite);
/** Removes an environment variable. */
int unsetenv(const char *name);
/** Makes the string "NAME=value" itself part of the environment. */
int putenv(char *assignment);
/** Empties the environment. */
int clearenv(void);
/** Replaces the final XXXXXX of `pattern` and creates that file. Returns its descriptor. */
int mkstemp(char *pattern);
/** Replaces the final XXXXXX of `pattern` and creates that directory. */
char *mkdtemp(char *pattern);
/** The absolute path of an existing file, in `resolved` or from malloc. */
char *realpath(const char *__restrict path, char *__restrict resolved);
/** The same sequence as rand. */
long random(void);
/** The same as srand. */
void srandom(unsigned seed);
/** rand with the caller's own state. */
int rand_r(unsigned *state);
/** Seeds the 48-bit generator. */
void srand48(long seed);
/** The 48-bit generator's next number in [0, 1). */
double drand48(void);
/** The 48-bit generator's next number in [0, 2^31). */
long lrand48(void);
/** The 48-bit generator's next number in [-2^31, 2^31). */
long mrand48(void);
/** drand48 with the caller's own state. */
double erand48(unsigned short state[3]);
#endif

#ifdef __LIBC_GNU
/** qsort that passes `context` on to `compare`. */
void qsort_r(void *items, size_t count, size_t size,
             int (*compare)(const void *, const void *, void *), void *context);
#endif
