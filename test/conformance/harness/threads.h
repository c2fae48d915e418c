/*
 * Helper threads. A helper does one job at a time, a syscall or a function, and waits for the next.
 * With four CPUs, helpers are spread over CPUs 1-3 unless a case pins them; the case is on CPU 0.
 */
#pragma once

#include "ipc.h"

#define MICROSECOND ((word)1000)
#define MILLISECOND (1000 * MICROSECOND)
#define SECOND (1000 * MILLISECOND)

typedef word job(word argument);

struct thread {
    cap tcb, context;
    volatile struct ipc_buffer *buffer;
    word stack_top;

    bool started;
    volatile uint32_t has_job;
    job *function;
    word request[7];
    struct result result;
    /** When the last job returned, in ns since boot. */
    word finished_at;
};

/** A configured thread with budget 10 in 10. It is Inactive until its first job. */
struct thread *new_thread(void);
/** The same, in a VSpace from `new_process_space`. It can be given only one job. */
struct thread *new_thread_in(cap space);
/** A thread on the case's own CPU. */
struct thread *new_local_thread(void);
/** A local thread whose context has these parameters. */
struct thread *thread_with(word budget, word period, word priority);
/** A local thread with this absolute deadline, and budget for a second. */
struct thread *thread_due_at(word deadline);
/** The helper that calls this. */
struct thread *this_thread(void);

/** From here on the case's thread runs whenever it can, and never out of budget. */
void outrank_everyone(void);
struct thread *pin(struct thread *thread, word cpu);
/** Gives the thread a fault handler and returns that endpoint. */
cap watch_faults(struct thread *thread);

/** Hands over a function, once the last job is done, and returns at once. */
struct thread *launch(struct thread *thread, job *function, word argument);
/** Hands over a function and lets it run until it blocks. */
struct thread *run(struct thread *thread, job *function, word argument);

struct thread *begin_syscall(struct thread *, word, word, word, word, word, word, word);
/** Has a thread make a syscall, and lets it run until it blocks. */
#define begin(thread, ...) begin_syscall(thread, REQUEST(__VA_ARGS__))
/** The same, on a new thread. */
#define async(...) begin(new_thread(), __VA_ARGS__)
/** Has a thread make a syscall, and gives the result. */
#define ask(thread, ...) outcome(begin(thread, __VA_ARGS__))

/** Waits for the job to end, and fails the case if it does not. A function's result is the value.
 */
struct result outcome(struct thread *thread);
/** Whether the job is unfinished even after every thread has had time to run. */
bool is_blocked(struct thread *thread);
bool is_inactive(struct thread *thread);

/** Sleeps for a tick: long enough for the other threads to get as far as they can. */
void settle(void);
void sleep_for(word nanoseconds);
/** Nanoseconds since boot. */
word now(void);
word cpu_count(void);

/** A job that keeps the CPU busy for that many nanoseconds, whoever gets it meanwhile. */
word spin_for(word nanoseconds);
/** A job that increments the word at that address for ever. */
word count_up(word address);
/** The ticks that a scheduling context has used. */
word consumed(cap context);
