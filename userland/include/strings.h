/** Case-blind comparison and the BSD string functions. */
#pragma once

#include <stddef.h>

/** strcmp that ignores case. */
int strcasecmp(const char *a, const char *b);
/** strncmp that ignores case. */
int strncasecmp(const char *a, const char *b, size_t limit);
/** Zero if the bytes are equal. */
int bcmp(const void *a, const void *b, size_t size);
/** memmove with the source first. */
void bcopy(const void *from, void *to, size_t size);
/** Zeroes `size` bytes. */
void bzero(void *bytes, size_t size);
/** The same as strchr. */
char *index(const char *text, int c);
/** The same as strrchr. */
char *rindex(const char *text, int c);
/** The position of the lowest set bit, counted from 1; 0 if there is none. */
int ffs(int value);
/** ffs for long. */
int ffsl(long value);
/** ffs for long long. */
int ffsll(long long value);
