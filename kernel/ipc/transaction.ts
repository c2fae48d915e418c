import type { Queue, Queued } from '../collections/queue';
import type { Tcb } from '../sched/tcb';
import type { Endpoint } from './endpoint';
import { Message, ReceiveSlots } from './message';

export type TransactionKind = 'send' | 'call' | 'fault' | 'exit';

/**
 * - `idle`: not in use.
 * - `sending`: no receiver has taken the message.
 * - `served`: a server has it, and owes a reply.
 * - `finished`: it ended while its thread was in the dispatcher, and `outcome` says how.
 * - `void`: its thread stopped waiting. A reply to it is discarded.
 */
export type TransactionPhase = 'idle' | 'sending' | 'served' | 'finished' | 'void';

/**
 * One message on its way and, for a Call or a fault, the wait for its reply. A thread reuses its
 * transaction, and takes a new one only when someone else may still hold on to the old.
 */
export class Transaction implements Queued<Transaction> {
  queue: Queue<Transaction> | null = null;
  next: Transaction | null = null;
  previous: Transaction | null = null;
  kind: TransactionKind = 'send';
  phase: TransactionPhase = 'idle';
  endpoint: Endpoint | null = null;
  /** The thread that took the message. */
  server: Tcb | null = null;
  /** The request; once finished, the reply, whose `caps` are then the slots they arrived in. */
  readonly message = new Message();
  readonly replySlots = new ReceiveSlots();
  /** While its thread is in the notification dispatcher: the address of the frame. Else 0. */
  frame = 0;
  outcome = 0;

  constructor(readonly thread: Tcb) {}
}
