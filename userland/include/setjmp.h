/** Jumps back into a function that has not yet returned. */
#pragma once

#include <features.h>

/** A place to jump to. */
typedef struct __jump_buffer {
    unsigned long __registers[22];
    int __has_mask;
    unsigned long __mask;
} jmp_buf[1];

/** Remembers this place. Returns 0 now, and again with longjmp's value after a jump. */
int setjmp(jmp_buf buffer) __attribute__((__returns_twice__));
#define setjmp(buffer) setjmp(buffer)
/** Makes the setjmp that filled `buffer` return `value`, or 1 if that is 0. */
__LIBC_NORETURN void longjmp(jmp_buf buffer, int value);

#ifdef __LIBC_POSIX
typedef jmp_buf sigjmp_buf;

/** setjmp that also remembers the blocked signals if `save_mask`. */
int sigsetjmp(sigjmp_buf buffer, int save_mask) __attribute__((__returns_twice__));
/** The same as longjmp. */
__LIBC_NORETURN void siglongjmp(sigjmp_buf buffer, int value);
/** The same as setjmp. */
int _setjmp(jmp_buf buffer) __attribute__((__returns_twice__));
/** The same as longjmp. */
__LIBC_NORETURN void _longjmp(jmp_buf buffer, int value);
#endif
