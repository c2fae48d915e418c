/**
 * Taking a CPU out of service while its timers keep firing on another.
 *
 * The caller needs the IRQ control cap in slot 11 (init has it; a service says `CopyCap=11:11`).
 * To delegate or reclaim, it must be pinned to the CPU in question and have the offlining policy
 * at a priority above CLOCK_IST_PRIORITY: see trona_tcb_set_policy.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <trona/abi.h>

/** Success. */
#define EOK 0

/** Hands the timers in `owner_cpu`'s care to `delegate_cpu`. */
#define _NTO_TIMER_DELEGATE TIMER_ACTION_DELEGATE
/** Takes `owner_cpu`'s own timers back from `delegate_cpu`, or with -1 from whoever has them. */
#define _NTO_TIMER_RECLAIM TIMER_ACTION_RECLAIM
/** Returns the CPU that has `owner_cpu`'s timers. */
#define _NTO_TIMER_QUERY_DELEGATE TIMER_ACTION_QUERY

/** The policy of a thread that takes CPUs offline: first in, first out, ahead of all deadlines. */
#define SCHED_OFFLINING SCHED_POLICY_OFFLINING

/** Takes the current CPU, whose timers are delegated, out of scheduling. */
#define SCHED_PROCESSOR_OFFLINE CPU_OFFLINE
/** Brings the current CPU, whose timers are reclaimed, back. */
#define SCHED_PROCESSOR_ONLINE CPU_ONLINE

/**
 * Moves timers between CPUs. An `owner_cpu` of -1 is the current one. On failure it returns -1
 * and sets errno:
 * - EAGAIN: `delegate_cpu` has delegated its own timers.
 * - EBUSY: another thread is in the middle of this call.
 * - EINVAL: there is no such CPU.
 * - ENOEXEC: the thread does not have the offlining policy.
 * - ENOSYS: there is no such action, or `owner_cpu` is not the current CPU.
 * - ENOTSUP: the machine has one CPU.
 * - EPERM: the process lacks the IRQ control cap.
 * - ERANGE: the thread's priority is too low.
 * - ESRCH: the timers are not delegated.
 */
int TimerDelegate(uint32_t action, int32_t owner_cpu, int32_t delegate_cpu);

/** Like TimerDelegate, but returns the error, negated, and leaves errno alone. */
int TimerDelegate_r(uint32_t action, int32_t owner_cpu, int32_t delegate_cpu);

/** Carries out a SCHED_PROCESSOR_ command, which takes no data. On failure -1, with errno set. */
int SchedCtl(int command, void *data, size_t length);

/** Like SchedCtl, but returns the error, negated, and leaves errno alone. */
int SchedCtl_r(int command, void *data, size_t length);
