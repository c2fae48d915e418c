#define HOOK OPTIONAL
#include "hooks.h"
#include <signal.h>
#include <stdlib.h>
#include <trona/procmgr.h>
#include <unistd.h>

extern void (*const __fini_array_start[])(void), (*const __fini_array_end[])(void);

PUBLIC _Noreturn void _Exit(int status) {
    trona_exit(status & 0xFF);
}
PUBLIC_ALIAS(_exit, _Exit);

PUBLIC _Noreturn void exit(int status) {
    // Static, so that a destructor which calls exit does not run again.
    static void (*const *destructors)(void) = __fini_array_end;
    if (__run_exit_handlers)
        __run_exit_handlers();
    while (destructors > __fini_array_start)
        (*--destructors)();
    if (__stdio_flush_all)
        __stdio_flush_all();
    _Exit(status);
}

_Noreturn void __die_of_signal(int number) {
    trona_set_signal_masks(0, 0);
    trona_kill(trona_getpid(), number);
    // Without a process manager, the shell's convention for signals stands in.
    trona_exit(128 + number);
}

PUBLIC _Noreturn void abort(void) {
    if (__signal_handle)
        __signal_handle(SIGABRT);
    __die_of_signal(SIGABRT);
}
