/* Threads: from procmgr, or on the bare kernel from the process's own untyped memory. */
#include "../internal.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DEFAULT_STACK_BYTES (UINT64_C(1) << 20)
#define DEFAULT_TICKS 10
#define NAME_BYTES 32

enum phase { PHASE_RUNNING, PHASE_STARTING, PHASE_FINISHED };

static struct {
    struct trona_mutex lock;
    unsigned others_alive; /* All living threads but one. */
    uint64_t last_bare_id;
    /* A detached thread cannot free the stack that it stands on; a later creation does. */
    struct trona_thread *finished;
} threads;

static void await_end_of_phase(struct trona_thread *thread, uint32_t phase) {
    while (__atomic_load_n(&thread->phase, __ATOMIC_ACQUIRE) == phase)
        trona_futex_wait(&thread->phase, phase);
}

static void enter_phase(struct trona_thread *thread, uint32_t phase) {
    __atomic_store_n(&thread->phase, phase, __ATOMIC_RELEASE);
    trona_futex_wake(&thread->phase, UINT32_MAX);
}

static _Noreturn void thread_main(void) {
    struct trona_thread *self = trona_current_thread;
    await_end_of_phase(self, PHASE_STARTING);
    trona_thread_exit(self->function(self->argument));
}

/* From the lowest address: a guard page, the stack, the record, the TLS and the IPC buffer. */
static int allocate(size_t stack_size, struct trona_thread **result) {
    if (stack_size >= USER_VADDR_END)
        return TRONA_OUT_OF_MEMORY;
    size_t record_at = PAGE_BYTES + trona_page_ceil(stack_size);
    size_t buffer_at = record_at + trona_page_ceil(sizeof **result + trona_tls_size());
    size_t size = buffer_at + PAGE_BYTES;
    void *memory;
    int error = trona_mmap(NULL, size, MEMORY_READ | MEMORY_WRITE,
                           MEMORY_PRIVATE | MEMORY_ANONYMOUS | MEMORY_LAZY, &memory);
    if (error)
        return error;
    trona_mprotect(memory, PAGE_BYTES, 0);

    *result = (void *)((char *)memory + record_at);
    **result = (struct trona_thread){
        .ipc.buffer = (void *)((char *)memory + buffer_at),
        .phase = PHASE_STARTING,
        .memory = memory,
        .memory_size = size,
    };
    return TRONA_OK;
}

static void release(struct trona_thread *thread) {
    trona_cap_release(thread->tcb);
    trona_cap_release(thread->sc);
    if (thread->memory)
        trona_munmap(thread->memory, thread->memory_size);
}

/* The stack ends at the record, and is aligned as if thread_main had been called. */
static uint64_t stack_pointer(const struct trona_thread *thread) {
    return (uint64_t)thread - ENTRY_STACK_BIAS;
}

static int start_by_procmgr(struct trona_thread *thread, uint64_t tls,
                            const struct trona_thread_options *options) {
    struct trona_msg msg =
        TRONA_MSG(PM_THREAD_CREATE, (uint64_t)thread_main, stack_pointer(thread), tls,
                  (uint64_t)thread->ipc.buffer, 0, options->budget, options->period);
    if (options->name)
        trona_msg_put_bytes(&msg, options->name, strnlen(options->name, NAME_BYTES));
    int error = trona_request_cap(trona_procmgr_ep(), &msg, &thread->tcb);
    thread->id = msg.regs[0];
    return error;
}

static int start_bare(struct trona_thread *thread, uint64_t tls,
                      const struct trona_thread_options *options) {
    uint64_t budget = options->budget ? options->budget : DEFAULT_TICKS;
    uint64_t period = options->budget ? options->period : DEFAULT_TICKS;
    int error;
    if ((error = trona_object_create(OBJ_TCB, 0, &thread->tcb)) ||
        (error = trona_object_create(OBJ_SCHED_CONTEXT, 0, &thread->sc)) ||
        (error = trona_sc_configure(thread->sc, budget, period, 0)))
        return error;

    thread->id = __atomic_add_fetch(&threads.last_bare_id, 1, __ATOMIC_RELAXED);
    char name[DEBUG_NAME_MAX];
    if (options->name)
        snprintf(name, sizeof name, "init/%s", options->name);
    else
        snprintf(name, sizeof name, "init/%u", (unsigned)thread->id);
    trona_debug_name(thread->tcb, name);
    trona_tcb_configure(thread->tcb, CAP_SELF_VSPACE, CAP_SELF_CSPACE, (uint64_t)thread->ipc.buffer,
                        0);
    trona_tcb_set_tls_base(thread->tcb, tls);
    trona_sc_bind(thread->sc, thread->tcb);
    return trona_tcb_write_registers(thread->tcb, true, (uint64_t)thread_main,
                                     stack_pointer(thread), 0);
}

static int join(struct trona_thread *thread, void **result) {
    if (trona_procmgr_ep()) {
        int error = trona_request(trona_procmgr_ep(), &TRONA_MSG(PM_THREAD_JOIN, thread->id));
        if (error)
            return error;
    } else {
        await_end_of_phase(thread, PHASE_RUNNING);
        /* It finishes with the lock held, and must not be destroyed until it has let go. */
        trona_mutex_lock(&threads.lock);
        trona_tcb_suspend(thread->tcb);
        trona_mutex_unlock(&threads.lock);
        trona_futex_wake(&threads.lock.state, 1);
    }
    if (result)
        *result = thread->result;
    release(thread);
    return TRONA_OK;
}

static void free_finished(void) {
    trona_mutex_lock(&threads.lock);
    struct trona_thread *finished = threads.finished;
    threads.finished = NULL;
    trona_mutex_unlock(&threads.lock);
    while (finished) {
        struct trona_thread *next = finished->next_finished;
        join(finished, NULL);
        finished = next;
    }
}

static bool is_cpu(uint32_t cpu) {
    struct trona_sys_info info;
    return trona_sys_info(&info, NULL, 0) == TRONA_OK && cpu < info.cpu_count;
}

int trona_thread_create(struct trona_thread **created, const struct trona_thread_options *options,
                        void *(*function)(void *), void *argument) {
    static const struct trona_thread_options defaults;
    options = options ? options : &defaults;
    if (options->pinned && !is_cpu(options->cpu))
        return TRONA_INVALID_ARGUMENT;
    free_finished();

    struct trona_thread *thread;
    int error = allocate(options->stack_size ? options->stack_size : DEFAULT_STACK_BYTES, &thread);
    if (error)
        return error;
    thread->function = function;
    thread->argument = argument;
    thread->detached = options->detached;
    uint64_t tls = trona_tls_create(thread + 1, thread);
    error = (trona_procmgr_ep() ? start_by_procmgr : start_bare)(thread, tls, options);
    if (error) {
        release(thread);
        return error;
    }

    if (options->pinned)
        trona_tcb_set_affinity(thread->tcb, options->cpu);
    if (created)
        *created = thread;
    trona_mutex_lock(&threads.lock);
    threads.others_alive++;
    enter_phase(thread, PHASE_RUNNING);
    trona_mutex_unlock(&threads.lock);
    return TRONA_OK;
}

int trona_thread_join(struct trona_thread *thread, void **result) {
    if (thread == trona_thread_self())
        return TRONA_DEADLOCK;
    return thread->detached ? TRONA_INVALID_ARGUMENT : join(thread, result);
}

int trona_thread_detach(struct trona_thread *thread) {
    trona_mutex_lock(&threads.lock);
    bool was_detached = thread->detached;
    bool finished = thread->phase == PHASE_FINISHED;
    thread->detached = true;
    trona_mutex_unlock(&threads.lock);
    if (was_detached)
        return TRONA_INVALID_ARGUMENT;
    return finished ? join(thread, NULL) : TRONA_OK;
}

_Noreturn void trona_thread_exit(void *result) {
    struct trona_thread *self = trona_thread_self();
    if (!self)
        trona_thread_halt();
    self->result = result;

    trona_mutex_lock(&threads.lock);
    if (threads.others_alive == 0) {
        trona_mutex_unlock(&threads.lock);
        exit(0);
    }
    threads.others_alive--;
    if (self->detached) {
        self->next_finished = threads.finished;
        threads.finished = self;
    }
    enter_phase(self, PHASE_FINISHED);
    trona_mutex_unlock(&threads.lock);

    if (trona_procmgr_ep())
        trona_send(trona_procmgr_ep(), &TRONA_MSG(PM_THREAD_EXIT, self->id, (uint64_t)result));
    trona_thread_halt();
}

struct trona_thread *trona_thread_self(void) {
    return trona_thread_pointer() ? trona_current_thread : NULL;
}

uint64_t trona_thread_id(const struct trona_thread *thread) {
    return thread->id;
}

trona_cap trona_thread_tcb(const struct trona_thread *thread) {
    return thread->tcb;
}

void trona_threads_after_fork(void) {
    threads = (typeof(threads)){0};
    struct trona_thread *self = trona_current_thread;
    self->id = 0;
    self->tcb = CAP_SELF_TCB;
    trona_tcb_set_ipc_buffer(CAP_SELF_TCB, (uint64_t)self->ipc.buffer);
}
