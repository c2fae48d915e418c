#include "../internal.h"
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

PUBLIC _Noreturn void __assert_fail(const char *condition, const char *file, unsigned line,
                                    const char *function) {
    fprintf(stderr, "%s: %s:%u: %s: Assertion `%s' failed.\n", __program_name(), file, line,
            function, condition);
    abort();
}
