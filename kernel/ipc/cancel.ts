import type { Kernel } from '../kernel';
import { Lock } from '../locks';
import { setResult, wake } from '../sched/blocking';
import { endLoan } from '../sched/inheritance';
import type { Tcb } from '../sched/tcb';
import { Transaction } from './transaction';

/** Takes a receiver off all its endpoints. */
export function leaveEndpoints(thread: Tcb): void {
  for (let index = 0; index < thread.waiterCount; index++) {
    const waiter = thread.waiters[index];
    waiter.queue!.remove(waiter);
  }
  thread.waiterCount = 0;
}

/** Makes a transaction ready for its next use. Nobody else may hold on to it. */
export function recycle(transaction: Transaction): void {
  transaction.queue?.remove(transaction);
  transaction.phase = 'idle';
  transaction.endpoint = transaction.server = null;
}

/** Ends a transaction for good. A server that still holds it replies into the void. */
export function voidTransaction(transaction: Transaction): void {
  recycle(transaction);
  transaction.phase = 'void';
}

/** Takes a Blocked thread out of whatever it waits in. Its state and its timer stay as they are. */
export function cancelWait(kernel: Kernel, thread: Tcb): void {
  switch (thread.blockedOn) {
    case 'recv':
    case 'recvAny':
      kernel.locks.take(Lock.ENDPOINT);
      return leaveEndpoints(thread);
    case 'futex':
      return leaveFutex(kernel, thread);
    case 'notification':
      kernel.locks.take(Lock.NOTIFICATION);
      thread.awaitedNotification!.waiter = null;
      thread.awaitedNotification = null;
      return;
    case 'send':
    case 'call':
    case 'reply':
    case 'fault':
      return withdraw(kernel, thread);
    case 'sleep':
    case null:
      return;
  }
}

/** Ends a Blocked thread's wait, and its syscall with `error`. */
export function endWait(kernel: Kernel, thread: Tcb, error: number): void {
  cancelWait(kernel, thread);
  setResult(kernel, thread, error);
  wake(kernel, thread);
}

function withdraw(kernel: Kernel, thread: Tcb): void {
  const { transaction } = thread;
  kernel.locks.take(Lock.ENDPOINT);
  endLoan(kernel, thread);
  if (transaction.phase !== 'served') return recycle(transaction);
  voidTransaction(transaction);
  thread.transaction = new Transaction(thread);
}

function leaveFutex(kernel: Kernel, thread: Tcb): void {
  const [waiter] = thread.waiters;
  const queue = waiter.queue!;
  kernel.locks.take(Lock.FUTEX);
  queue.remove(waiter);
  if (queue.head === null) thread.vspace!.futexes.delete(thread.futexAddress);
}
