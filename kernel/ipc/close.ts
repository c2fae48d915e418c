import { Err } from '../abi';
import type { Kernel } from '../kernel';
import { Lock } from '../locks';
import { cancelWait, endWait, recycle } from './cancel';
import type { Endpoint } from './endpoint';
import type { Notification } from './notification';
import { finishDiverted, resumeFaulter } from './reply';
import type { Transaction } from './transaction';

/** Wakes everyone who waits at a dead endpoint, or for a reply to what went through it. */
export function closeEndpoint(kernel: Kernel, endpoint: Endpoint): void {
  const { senders, served, receivers } = endpoint;
  kernel.locks.take(Lock.ENDPOINT);
  while (senders.head) failTransaction(kernel, senders.head);
  while (served.head) failTransaction(kernel, served.head);
  while (receivers.head) endWait(kernel, receivers.head.thread, Err.INVALID_CAPABILITY);
  endpoint.lastReceiver = null;
}

function failTransaction(kernel: Kernel, transaction: Transaction): void {
  const { thread, kind } = transaction;
  if (transaction.frame !== 0) {
    finishDiverted(transaction, Err.INVALID_CAPABILITY);
  } else if (kind === 'exit') {
    recycle(transaction);
    kernel.exitNotices--;
  } else if (kind === 'fault') {
    // It faults again, and then has no handler.
    cancelWait(kernel, thread);
    resumeFaulter(kernel, thread);
  } else {
    endWait(kernel, thread, Err.INVALID_CAPABILITY);
  }
}

export function closeNotification(kernel: Kernel, notification: Notification): void {
  kernel.locks.take(Lock.NOTIFICATION);
  notification.clear();
  if (notification.waiter) endWait(kernel, notification.waiter, Err.INVALID_CAPABILITY);
  if (notification.boundThread) notification.boundThread.boundNotification = null;
  notification.boundThread = null;
}
