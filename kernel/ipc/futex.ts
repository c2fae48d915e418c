import { Err } from '../abi';
import { Queue } from '../collections/queue';
import type { Kernel } from '../kernel';
import { Lock } from '../locks';
import { copyFromUser } from '../mm/user-memory';
import { block, setResult } from '../sched/blocking';
import type { Tcb } from '../sched/tcb';
import { endWait } from './cancel';
import type { Waiter } from './endpoint';

/** Blocks the thread while the word holds `expected`, or sets its result. */
export function futexWait(
  kernel: Kernel,
  thread: Tcb,
  address: number,
  expected: number,
  timeout: number,
): void {
  kernel.locks.take(Lock.FUTEX);
  const word = new DataView(copyFromUser(kernel, thread, address, 4).buffer).getUint32(0, true);
  if (word !== expected) return setResult(kernel, thread, Err.WOULD_BLOCK);
  if (timeout === 0) return setResult(kernel, thread, Err.TIMEOUT);

  const { futexes } = thread.vspace!;
  const queue = futexes.get(address) ?? new Queue<Waiter>();
  futexes.set(address, queue);
  queue.push(thread.waiters[0]);
  thread.futexAddress = address;
  block(kernel, thread, 'futex', timeout);
}

/** Wakes up to `limit` waiters in arrival order, and returns how many. */
export function futexWake(kernel: Kernel, thread: Tcb, address: number, limit: number): number {
  kernel.locks.take(Lock.FUTEX);
  const queue = thread.vspace!.futexes.get(address);
  let woken = 0;
  for (; woken < limit && queue?.head; woken++) endWait(kernel, queue.head.thread, Err.OK);
  return woken;
}
