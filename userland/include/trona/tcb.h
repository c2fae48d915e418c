/** Thread control blocks and scheduling contexts, as kernel objects. See also <trona/thread.h>. */
#pragma once

#include <trona/types.h>

/** Gives an Inactive thread its spaces. The IPC buffer and the fault endpoint may be 0. */
int trona_tcb_configure(trona_cap tcb, trona_cap vspace, trona_cap cnode, uint64_t ipc_buffer,
                        trona_cap fault_endpoint);

/** Makes an Inactive thread runnable. It runs only while it has a scheduling context. */
int trona_tcb_resume(trona_cap tcb);

/** Makes a thread Inactive. A wait that it was in returns TRONA_INTERRUPTED when it resumes. */
int trona_tcb_suspend(trona_cap tcb);

/** Changes a thread's spaces. `depth` is the bits in a cap address, or 0 for a flat CSpace. */
int trona_tcb_set_space(trona_cap tcb, trona_cap cnode, trona_cap vspace, unsigned depth);

/** Pins a thread to a CPU. UINT32_MAX lets it run on any. */
int trona_tcb_set_affinity(trona_cap tcb, uint32_t cpu);

/** Reads an Inactive thread's instruction pointer. */
int trona_tcb_read_registers(trona_cap tcb, uint64_t *ip);

/** Sets where an Inactive thread starts, its stack pointer and its first argument. */
int trona_tcb_write_registers(trona_cap tcb, bool resume, uint64_t ip, uint64_t sp,
                              uint64_t argument);

/** Sets a thread's priority, which is a deadline in ticks: the earliest runs first. */
int trona_tcb_set_priority(trona_cap tcb, uint64_t deadline);

/** Chooses SCHED_POLICY_EDF, or SCHED_POLICY_OFFLINING with a `priority` of 1 to 254. */
int trona_tcb_set_policy(trona_cap tcb, unsigned policy, unsigned priority);

/** Sets the page-aligned address of a thread's IPC buffer. */
int trona_tcb_set_ipc_buffer(trona_cap tcb, uint64_t address);

/** Lets a notification end the thread's receives. TRONA_ALREADY_BOUND if either is bound. */
int trona_tcb_bind_notification(trona_cap tcb, trona_cap notification);

/** Undoes trona_tcb_bind_notification. */
int trona_tcb_unbind_notification(trona_cap tcb);

/** Sends the thread's faults to `endpoint`, with that cap's badge. 0 means no handler. */
int trona_tcb_set_fault_handler(trona_cap tcb, trona_cap endpoint);

/** Copies the floating-point and vector registers of `source`. */
int trona_tcb_copy_fpu(trona_cap tcb, trona_cap source);

/** Sets the thread pointer: the FS base on x86-64, TPIDR_EL0 on aarch64. */
int trona_tcb_set_tls_base(trona_cap tcb, uint64_t address);

/** Sets the second thread pointer: the GS base on x86-64, x18 on aarch64. */
int trona_tcb_set_abi_tp(trona_cap tcb, uint64_t address);

/** Sets the function that the bound notification runs while the thread is blocked in a Call. */
int trona_tcb_set_notification_dispatcher(trona_cap tcb, void (*dispatcher)(void *frame));

/** How a thread is set up. */
struct trona_space_info {
    uint64_t cspace_depth;
    uint64_t root_size_bits;
    uint64_t ipc_buffer;
    uint64_t has_vspace;
};

/** Reads how a thread is set up. Needs READ. */
int trona_tcb_space_info(trona_cap tcb, struct trona_space_info *info);

/** Reads the ticks that a thread has spent in user mode and in the kernel. Needs READ. */
int trona_tcb_cpu_times(trona_cap tcb, uint64_t *user_ticks, uint64_t *system_ticks);

/**
 * Grants `budget` ticks in every `period`; period 0 makes a background thread. The first deadline
 * is `priority` ticks from now, or one period from now if `priority` is 0.
 */
int trona_sc_configure(trona_cap sc, uint64_t budget, uint64_t period, uint64_t priority);

/** Has a thread run on a scheduling context. */
int trona_sc_bind(trona_cap sc, trona_cap tcb);

/** Takes a scheduling context from a thread that is neither Ready nor Running. */
int trona_sc_unbind(trona_cap sc);

/** Hands the remaining budget of `sc` to `target`, then yields. */
int trona_sc_yield_to(trona_cap sc, trona_cap target);

/** Reads the ticks that a scheduling context has used. Needs READ. */
int trona_sc_consumed(trona_cap sc, uint64_t *ticks);
