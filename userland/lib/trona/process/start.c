/* From the entry point to the C library. */
#include "../internal.h"

_Noreturn void __libc_start_main(int argc, char **argv, char **envp);

static struct trona_thread first_thread;

/* The kernel starts init on a blank stack at a fixed address; a spawner leaves argc on top. */
static bool is_blank(const uint64_t *stack) {
    if (INIT_STACK_TOP - (uint64_t)stack > PAGE_BYTES)
        return false;
    while ((uint64_t)stack < INIT_STACK_TOP && *stack == 0)
        stack++;
    return (uint64_t)stack == INIT_STACK_TOP;
}

_Noreturn void trona_start(uint64_t *stack) {
    static char *no_strings[] = {NULL};
    int argc = 0;
    char **argv = no_strings;
    char **envp = no_strings;
    if (!is_blank(stack)) {
        argc = (int)stack[0];
        argv = (char **)&stack[1];
        envp = &argv[argc + 1];
        char **end = envp;
        while (*end)
            end++;
        trona_auxiliary_vector = (const uint64_t *)(end + 1);
        first_thread.ipc.buffer = (void *)trona_auxv(AT_TRONA_IPC_BUFFER);
    }

    /* This frame lasts as long as the process, so it can hold the first thread's TLS. */
    void *tls = __builtin_alloca(trona_tls_size());
    trona_do(CAP_SELF_TCB, TCB_SET_TLS_BASE, trona_tls_create(tls, &first_thread), 0, 0, 0);
    __libc_start_main(argc, argv, envp);
}
