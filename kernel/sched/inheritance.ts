import type { Kernel } from '../kernel';
import { Lock } from '../locks';
import { enqueue } from './ready-queue';
import type { Deadline } from './sched-context';
import type { Tcb } from './tcb';
import { disturb } from './timers';

/** How many threads down a chain of Calls a change of deadline reaches. */
export const MAX_INHERITANCE_DEPTH = 8;

/** Lends a blocked thread's deadline to the thread that it waits for, in place of any other. */
export function lend(kernel: Kernel, lender: Tcb, borrower: Tcb): void {
  if (lender.borrower === borrower) return;
  endLoan(kernel, lender);
  if (borrower === lender || borrower.dead) return;
  lender.borrower = borrower;
  borrower.loans.insert(lender.loan, lender.priority, lender.priorityRest, 0);
  updatePriority(kernel, borrower, MAX_INHERITANCE_DEPTH - 1);
}

export function endLoan(kernel: Kernel, lender: Tcb): void {
  const { borrower } = lender;
  if (borrower === null) return;
  lender.borrower = null;
  borrower.loans.remove(lender.loan);
  updatePriority(kernel, borrower, MAX_INHERITANCE_DEPTH - 1);
}

export function setBasePriority(kernel: Kernel, thread: Tcb, [ticks, rest]: Deadline): void {
  thread.basePriority = ticks;
  thread.baseRest = rest;
  updatePriority(kernel, thread);
}

/** What a thread is scheduled by without loans. Offlining threads go before every deadline. */
export function ownPriority(thread: Tcb): number {
  return thread.offliningPriority === 0 ? thread.basePriority : -thread.offliningPriority;
}

/** Works out a thread's effective deadline, and passes a change on to `hops` more threads. */
export function updatePriority(kernel: Kernel, first: Tcb, hops = MAX_INHERITANCE_DEPTH): void {
  kernel.locks.take(Lock.TCB);
  for (let thread = first; ; hops--) {
    const loan = thread.loans.top;
    const own = ownPriority(thread);
    const ownRest = thread.offliningPriority === 0 ? thread.baseRest : 0;
    const inherited = loan !== null && loan.isBelow(own, ownRest);
    const priority = inherited ? loan.key : own;
    const rest = inherited ? loan.rest : ownRest;
    if (priority === thread.priority && rest === thread.priorityRest) return;

    thread.priority = priority;
    thread.priorityRest = rest;
    kernel.host.events.priorityChange?.({
      thread: thread.id,
      deadline: priority,
      lender: inherited ? loan.owner.id : undefined,
    });
    if (thread.processor !== null) disturb(kernel, thread.processor);
    if (thread.readyNode.heap !== null) {
      thread.readyNode.leave();
      enqueue(kernel, thread);
    }

    const { borrower } = thread;
    if (borrower === null || hops === 0) return;
    borrower.loans.remove(thread.loan);
    borrower.loans.insert(thread.loan, priority, rest, 0);
    thread = borrower;
  }
}
