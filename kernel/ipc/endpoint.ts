import { ObjectHeader } from '../cap/object';
import { Queue, type Queued } from '../collections/queue';
import type { Tcb } from '../sched/tcb';
import type { Transaction } from './transaction';

export class Endpoint extends ObjectHeader {
  readonly type = 'Endpoint';
  readonly senders = new Queue<Transaction>();
  readonly receivers = new Queue<Waiter>();
  /** Calls that went through here and wait for their reply. */
  readonly served = new Queue<Transaction>();
  /** The thread to which a queued Call lends its deadline. */
  lastReceiver: Tcb | null = null;
}

/** A thread's place in one queue of receivers or futex waiters. RecvAny uses several at once. */
export class Waiter implements Queued<Waiter> {
  queue: Queue<Waiter> | null = null;
  next: Waiter | null = null;
  previous: Waiter | null = null;
  endpoint: Endpoint | null = null;

  constructor(
    readonly thread: Tcb,
    /** Its index in the thread's list, which is the source that RecvAny reports. */
    readonly source: number,
  ) {}
}
