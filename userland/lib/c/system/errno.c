#include "../internal.h"
#include "thread.h"
#include <errno.h>

int *__errno_location(void) {
    static _Thread_local int own;
    static int shared_by_threads_without_tls;
    if (!current_thread())
        return &shared_by_threads_without_tls;
    // Keeps the compiler from reading the thread pointer, which may fault, ahead of the test.
    __asm__ volatile("" ::: "memory");
    return &own;
}

int __fail(int error) {
    errno = error;
    return -1;
}
