import { Err, Sys } from '../abi';
import type { IpcEvent } from '../events';
import type { Kernel } from '../kernel';
import { Lock } from '../locks';
import { Refusal } from '../refusal';
import { block, setResult, wake } from '../sched/blocking';
import { lend } from '../sched/inheritance';
import type { Tcb } from '../sched/tcb';
import { FOREVER } from '../sched/timers';
import { loadReceiveSlots, storeMessage } from './buffer';
import { endWait, leaveEndpoints, recycle } from './cancel';
import { transferCaps } from './cap-transfer';
import type { Endpoint } from './endpoint';
import { Message, NO_CAPS } from './message';
import type { Transaction } from './transaction';

/** What RecvAny gives as its source for the bound notification, in each half. */
const NOTIFICATION_SOURCE = -1;
/** Stands for the source in a plain Recv, whose value is the badge. */
const NO_SOURCE = -2;

/**
 * Hands a transaction's message to the first receiver at an endpoint, or queues it there. Sets
 * the sender's result, or blocks it.
 */
export function send(
  kernel: Kernel,
  transaction: Transaction,
  endpoint: Endpoint,
  timeout = FOREVER,
): void {
  const { thread: sender, message, kind } = transaction;
  const waiter = endpoint.receivers.head;
  kernel.locks.take(Lock.ENDPOINT);
  if (waiter === null) return queueSender(kernel, transaction, endpoint, timeout);

  const receiver = waiter.thread;
  const arrived = transferCaps(kernel, message, sender, receiver, receiver.receiveSlots);
  const source = receiver.blockedOn === 'recvAny' ? waiter.source : NO_SOURCE;
  leaveEndpoints(receiver);
  if (kind === 'send') setResult(kernel, sender, Err.OK);
  else if (kind !== 'exit') block(kernel, sender, kind === 'call' ? 'reply' : 'fault');
  deliver(kernel, transaction, endpoint, receiver, arrived, source);
  wake(kernel, receiver);
}

function queueSender(
  kernel: Kernel,
  transaction: Transaction,
  endpoint: Endpoint,
  timeout: number,
): void {
  const { thread, kind } = transaction;
  if (timeout === 0) return setResult(kernel, thread, Err.TIMEOUT);
  transaction.phase = 'sending';
  transaction.endpoint = endpoint;
  endpoint.senders.push(transaction);
  if (kind === 'exit') {
    kernel.exitNotices++;
    return;
  }
  block(kernel, thread, kind, timeout);
  if (kind !== 'send' && endpoint.lastReceiver !== null)
    lend(kernel, thread, endpoint.lastReceiver);
}

/** Completes a receive with a transaction's message. A Call or a fault then waits for its reply. */
function deliver(
  kernel: Kernel,
  transaction: Transaction,
  endpoint: Endpoint,
  receiver: Tcb,
  arrived: readonly bigint[],
  source: number,
): void {
  const { thread: sender, message, kind } = transaction;
  storeMessage(kernel, receiver, message, arrived);
  if (source === NO_SOURCE)
    setResult(kernel, receiver, Err.OK, message.badgeLow, message.badgeHigh);
  else setResult(kernel, receiver, Err.OK, source);
  endpoint.lastReceiver = receiver;
  if (kind === 'call' || kind === 'fault') {
    transaction.phase = 'served';
    transaction.endpoint = endpoint;
    transaction.server = receiver;
    endpoint.served.push(transaction);
    receiver.caller = transaction;
    lend(kernel, sender, receiver);
  }
  kernel.statistics.messages++;
  kernel.host.events.ipc?.(ipcEvent(kind, sender, receiver, endpoint, message));
}

export function ipcEvent(
  kind: IpcEvent['kind'],
  sender: Tcb,
  receiver: Tcb,
  endpoint: Endpoint,
  message: Message,
): IpcEvent {
  return {
    kind,
    sender: sender.id,
    receiver: receiver.id,
    endpoint: endpoint.id,
    label: message.label,
    badge: message.badge,
    words: message.words(),
    capCount: message.caps.length,
  };
}

/**
 * Receives on the endpoints of the thread's first `count` waiters. Sets its result, or blocks it.
 * Recv prefers the bound notification to senders, and RecvAny the other way round.
 */
export function receive(
  kernel: Kernel,
  thread: Tcb,
  reason: 'recv' | 'recvAny',
  count: number,
  timeout = FOREVER,
): void {
  const { waiters } = thread;
  const notified = thread.boundNotification !== null && thread.boundNotification.pending;
  kernel.locks.take(Lock.ENDPOINT);
  loadReceiveSlots(kernel, thread, thread.receiveSlots);
  for (let index = 0; index < count; index++) waiters[index].endpoint!.lastReceiver = thread;
  if (notified && reason === 'recv') return deliverNotification(kernel, thread, reason);

  for (let index = 0; index < count; index++) {
    const endpoint = waiters[index].endpoint!;
    const source = reason === 'recv' ? NO_SOURCE : index;
    while (endpoint.senders.head !== null) {
      if (takeFirstSender(kernel, thread, endpoint, source)) return;
    }
  }
  if (notified) return deliverNotification(kernel, thread, reason);
  if (timeout === 0) return setResult(kernel, thread, Err.TIMEOUT);

  for (let index = 0; index < count; index++)
    waiters[index].endpoint!.receivers.push(waiters[index]);
  thread.waiterCount = count;
  block(kernel, thread, reason, timeout);
}

/** Returns false if the sender's caps cannot be passed. The error is then that sender's. */
function takeFirstSender(
  kernel: Kernel,
  receiver: Tcb,
  endpoint: Endpoint,
  source: number,
): boolean {
  const transaction = endpoint.senders.head!;
  const { thread: sender, message, kind } = transaction;
  let arrived: readonly bigint[];
  try {
    arrived = transferCaps(kernel, message, sender, receiver, receiver.receiveSlots);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    turnAway(kernel, transaction, error);
    return false;
  }

  recycle(transaction);
  if (kind === 'call') {
    sender.blockedOn = 'reply';
    kernel.host.events.threadBlock?.({ thread: sender.id, reason: 'reply' });
  }
  deliver(kernel, transaction, endpoint, receiver, arrived, source);
  if (kind === 'exit') kernel.exitNotices--;
  if (kind === 'send') endWait(kernel, sender, Err.OK);
  return true;
}

function turnAway(kernel: Kernel, { thread, kind }: Transaction, { code, reason }: Refusal): void {
  const syscall = kind === 'call' ? Sys.CALL : kernel.registerModel.syscallNumber(thread.registers);
  kernel.statistics.refusals++;
  kernel.host.events.refusal?.({ thread: thread.id, syscall, code, reason });
  endWait(kernel, thread, code);
}

const notificationMessage = new Message();

/** Completes a receive with the bound notification's bits: label 0, length 0, and them as badge. */
export function deliverNotification(kernel: Kernel, thread: Tcb, reason: 'recv' | 'recvAny'): void {
  const notification = thread.boundNotification!;
  const { bitsLow, bitsHigh } = notification;
  kernel.locks.take(Lock.NOTIFICATION);
  notification.clear();
  notificationMessage.setBadge(bitsLow, bitsHigh);
  storeMessage(kernel, thread, notificationMessage, NO_CAPS);
  if (reason === 'recv') setResult(kernel, thread, Err.OK, bitsLow, bitsHigh);
  else setResult(kernel, thread, Err.OK, NOTIFICATION_SOURCE, NOTIFICATION_SOURCE);
}
