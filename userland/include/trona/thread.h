/** Threads, each with its own stack, thread-local storage and IPC buffer. */
#pragma once

#include <trona/types.h>

/** A thread of this process. */
struct trona_thread;

/** How to make a thread. A field left at 0 takes its default. */
struct trona_thread_options {
    const char *name;  /**< The debugger shows the thread as "service/name". */
    size_t stack_size; /**< 1 MiB by default. Only the pages that it touches take memory. */
    bool detached;     /**< Nobody will join it. */
    uint64_t budget;   /**< Ticks that it may run in each period. By default as the process. */
    uint64_t period;   /**< In ticks. The earliest end of a period runs first. */
    bool pinned;       /**< It runs only on `cpu`. */
    uint32_t cpu;
};

/** Starts a thread that runs `function(argument)`. `options` may be NULL. */
int trona_thread_create(struct trona_thread **thread, const struct trona_thread_options *options,
                        void *(*function)(void *), void *argument);

/** Waits for a thread to end, reads what it returned, and frees it. */
int trona_thread_join(struct trona_thread *thread, void **result);

/** Lets a thread be freed when it ends, without a join. */
int trona_thread_detach(struct trona_thread *thread);

/** Ends the calling thread. The process ends, with status 0, when its last thread does. */
_Noreturn void trona_thread_exit(void *result);

/** The calling thread. */
struct trona_thread *trona_thread_self(void);

/** A thread's number within its process. The first thread is 0. */
uint64_t trona_thread_id(const struct trona_thread *thread);

/** A thread's TCB, for the functions of <trona/tcb.h>. */
trona_cap trona_thread_tcb(const struct trona_thread *thread);
