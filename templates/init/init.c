/* The init task, on the bare kernel: makes a second thread out of untyped memory and calls it. */
#include <stdio.h>
#include <trona.h>

/* The kernel fills slots 0 to 31 of init's CNode. The rest are ours to number. */
enum { ENDPOINT = 32, WORKER_TCB, WORKER_SC, WORKER_FRAME };

enum { DOUBLE = 1 };

static struct trona_ipc_buffer *const worker_buffer = (void *)0x300000;
static _Alignas(16) char worker_stack[16384];

static void must(int error, const char *what) {
    if (error) {
        printf("cannot %s: %s\n", what, trona_error_name(error));
        trona_shutdown(1);
    }
}

static void make(unsigned type, trona_cap slot) {
    must(trona_untyped_retype(CAP_UNTYPED_START, type, 0, 1, CAP_SELF_CSPACE, slot), "retype");
}

/* A bare thread has no thread-local storage for the library, so it makes its syscalls itself. */
static void worker(void) {
    trona_syscall(SYS_RECV, ENDPOINT, 0, 0, 0, 0, 0);
    for (;;) {
        uint64_t doubled = 2 * worker_buffer->msg.regs[0];
        trona_syscall(SYS_REPLY_RECV, ENDPOINT, trona_msginfo(TRONA_OK, 1, 0), doubled, 0, 0, 0);
    }
}

static void start_worker(void) {
    make(OBJ_TCB, WORKER_TCB);
    make(OBJ_SCHED_CONTEXT, WORKER_SC);
    make(OBJ_FRAME, WORKER_FRAME);
    trona_debug_name(WORKER_TCB, "init/worker");

    uint64_t buffer = (uint64_t)worker_buffer;
    uint64_t stack_pointer = (uint64_t)worker_stack + sizeof worker_stack;
#if defined(__x86_64__)
    stack_pointer -= 8; /* Where a call would have left its return address. */
#endif
    must(trona_vspace_map(CAP_SELF_VSPACE, WORKER_FRAME, buffer,
                          VSPACE_FLAG_USER | VSPACE_FLAG_WRITABLE),
         "map the IPC buffer");
    must(trona_tcb_configure(WORKER_TCB, CAP_SELF_VSPACE, CAP_SELF_CSPACE, buffer, 0), "configure");
    must(trona_tcb_write_registers(WORKER_TCB, false, (uint64_t)worker, stack_pointer, 0),
         "set the registers");
    must(trona_sc_configure(WORKER_SC, 10, 10, 0), "set the budget");
    must(trona_sc_bind(WORKER_SC, WORKER_TCB), "bind the scheduling context");
    must(trona_tcb_resume(WORKER_TCB), "resume");
}

int main(void) {
    make(OBJ_ENDPOINT, ENDPOINT);
    start_worker();

    struct trona_msg msg = TRONA_MSG(DOUBLE, 21);
    must(trona_request(ENDPOINT, &msg), "call the worker");
    printf("the worker says %lu\n", msg.regs[0]);
    return 0;
}
