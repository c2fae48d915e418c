/** Checks of a program's own assumptions. May be included again with another NDEBUG. */
#include <features.h>

#undef assert
#ifdef NDEBUG
#define assert(...) ((void)0)
#else
/** Prints the condition with its place and aborts, unless the condition holds. */
#define assert(...)                                                                                \
    ((__VA_ARGS__) ? (void)0 : __assert_fail(#__VA_ARGS__, __FILE__, __LINE__, __func__))
#endif

#if __STDC_VERSION__ < 202311L
#define static_assert _Static_assert
#endif

__LIBC_NORETURN void __assert_fail(const char *condition, const char *file, unsigned line,
                                   const char *function);
