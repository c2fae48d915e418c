#include "harness.h"

/* Each helper has a block of addresses: its struct, then its IPC buffer, then its stack. */
#define FIRST_BLOCK 0x40000000
#define BLOCK_BYTES 0x10000
#define BLOCK_PAGE_BITS 3
#define BLOCK_PAGES (1 << BLOCK_PAGE_BITS)
#define MOST_TICKS_FOR_A_JOB 500

static word thread_count;

/* This runs in other address spaces too, so it touches no global variable. */
static void work(struct thread *self) {
    for (;;) {
        const word *r = self->request;
        if (self->function)
            self->result = (struct result){.value = self->function(r[0])};
        else
            self->result = system_call(r[0], r[1], r[2], r[3], r[4], r[5], r[6]);
        self->finished_at = sys(SYS_CLOCK_GETTIME, CLOCK_MONOTONIC).value;
        __atomic_store_n(&self->has_job, false, __ATOMIC_RELEASE);
        while (!__atomic_load_n(&self->has_job, __ATOMIC_ACQUIRE))
            sys(SYS_FUTEX, &self->has_job, FUTEX_WAIT, false);
    }
}

static word map_block(cap space, word index) {
    word block = FIRST_BLOCK + index * BLOCK_BYTES;
    cap memory = new_mo(BLOCK_PAGE_BITS);
    OK(invoke(memory, MO_COMMIT, 0, BLOCK_PAGES, RAM));
    map_mo(OWN_SPACE, memory, block, BLOCK_PAGES, RW | VSPACE_FLAG_SHARED);
    if (space != OWN_SPACE)
        map_mo(space, memory, block, BLOCK_PAGES, RW | VSPACE_FLAG_SHARED);
    return block;
}

struct thread *new_thread_in(cap space) {
    word index = thread_count++;
    word block = map_block(space, index);
    struct thread *thread = (struct thread *)block;
    thread->tcb = new_tcb();
    thread->context = new_context();
    thread->buffer = (struct ipc_buffer *)(block + PAGE);
    thread->stack_top = block + BLOCK_PAGES * PAGE - ENTRY_STACK_OFFSET;

    OK(invoke(thread->tcb, TCB_CONFIGURE, space, ROOT, thread->buffer));
    OK(invoke(thread->tcb, TCB_WRITE_REGISTERS, 0, work, thread->stack_top, thread));
    OK(invoke(thread->context, SC_CONFIGURE, 10, 10));
    OK(invoke(thread->context, SC_BIND, thread->tcb));
    word cpus = cpu_count();
    return pin(thread, cpus == 1 ? 0 : 1 + index % (cpus - 1));
}

struct thread *new_thread(void) {
    return new_thread_in(OWN_SPACE);
}

struct thread *new_local_thread(void) {
    return pin(new_thread(), 0);
}

void outrank_everyone(void) {
    OK(invoke(CAP_SELF_SC, SC_CONFIGURE, 100000, 100000));
    OK(invoke(SELF, TCB_SET_PRIORITY, 0));
}

struct thread *thread_with(word budget, word period, word priority) {
    struct thread *thread = new_local_thread();
    OK(invoke(thread->context, SC_UNBIND));
    OK(invoke(thread->context, SC_CONFIGURE, budget, period, priority));
    OK(invoke(thread->context, SC_BIND, thread->tcb));
    return thread;
}

struct thread *thread_due_at(word deadline) {
    struct thread *thread = thread_with(1000, 1000, 0);
    OK(invoke(thread->tcb, TCB_SET_PRIORITY, deadline));
    return thread;
}

struct thread *this_thread(void) {
    return (struct thread *)((word)__builtin_frame_address(0) & -(word)BLOCK_BYTES);
}

struct thread *pin(struct thread *thread, word cpu) {
    OK(invoke(thread->tcb, TCB_SET_AFFINITY, cpu));
    return thread;
}

cap watch_faults(struct thread *thread) {
    cap handler = new_endpoint();
    OK(invoke(thread->tcb, TCB_SET_FAULT_HANDLER, handler));
    return handler;
}

static struct thread *hand_over(struct thread *thread, job *function) {
    thread->function = function;
    __atomic_store_n(&thread->has_job, true, __ATOMIC_RELEASE);
    if (thread->started)
        OK(sys(SYS_FUTEX, &thread->has_job, FUTEX_WAKE, 1));
    else
        OK(invoke(thread->tcb, TCB_RESUME));
    thread->started = true;
    return thread;
}

struct thread *launch(struct thread *thread, job *function, word argument) {
    outcome(thread);
    thread->request[0] = argument;
    return hand_over(thread, function);
}

struct thread *run(struct thread *thread, job *function, word argument) {
    launch(thread, function, argument);
    settle();
    return thread;
}

struct thread *begin_syscall(struct thread *thread, word number, word a0, word a1, word a2, word a3,
                             word a4, word a5) {
    const word request[] = {number, a0, a1, a2, a3, a4, a5};
    outcome(thread);
    for (int i = 0; i < 7; i++)
        thread->request[i] = request[i];
    hand_over(thread, NULL);
    settle();
    return thread;
}

struct result outcome(struct thread *thread) {
    for (int tick = 0; thread->has_job && tick < MOST_TICKS_FOR_A_JOB; tick++)
        settle();
    bool finished = !__atomic_load_n(&thread->has_job, __ATOMIC_ACQUIRE);
    EXPECT(finished);
    return thread->result;
}

bool is_blocked(struct thread *thread) {
    settle();
    return thread->has_job;
}

bool is_inactive(struct thread *thread) {
    return invoke(thread->tcb, TCB_READ_REGISTERS).error == TRONA_OK;
}

void settle(void) {
    sleep_for(MILLISECOND);
}

void sleep_for(word nanoseconds) {
    OK(sys(SYS_NANOSLEEP, nanoseconds / SECOND, nanoseconds % SECOND));
}

word now(void) {
    return OK(sys(SYS_CLOCK_GETTIME, CLOCK_MONOTONIC));
}

word cpu_count(void) {
    struct system_info info;
    OK(sys(SYS_SYSINFO, &info));
    return info.cpu_count;
}

word spin_for(word nanoseconds) {
    word end = now() + nanoseconds;
    while (now() < end)
        execute_pairs(50 * MICROSECOND);
    return 0;
}

word count_up(word address) {
    for (;;) {
        AT(address)++;
        execute_pairs(MICROSECOND);
    }
}

word consumed(cap context) {
    return OK(invoke(context, SC_CONSUMED));
}
