import { Err, Limit } from '../abi';
import { routeInterrupts } from '../irq/lines';
import type { Kernel } from '../kernel';
import { Lock } from '../locks';
import { refuseState } from '../refusal';
import { readmit } from './budget';
import type { Processor } from './processor';
import type { Tcb } from './tcb';
import { disturb, tickAfter } from './timers';

export function requireMultiprocessor(kernel: Kernel): void {
  if (kernel.processors.length === 1)
    refuseState('the machine has only one CPU', Err.NOT_SUPPORTED);
}

/** Only a pinned thread that the clock cannot preempt may change its CPU's timers or state. */
export function requireOffliner(kernel: Kernel, thread: Tcb): void {
  if (thread.offliningPriority === 0) {
    refuseState('the thread does not have the offlining policy', Err.WRONG_POLICY);
  }
  if (thread.offliningPriority <= Limit.CLOCK_IST_PRIORITY) {
    const text = `the thread's priority is not above the clock's, ${Limit.CLOCK_IST_PRIORITY}`;
    refuseState(text, Err.OUT_OF_RANGE);
  }
  if (thread.affinity !== kernel.here.index) {
    refuseState(`the thread is not pinned to CPU ${kernel.here.index}`, Err.BAD_REQUEST);
  }
}

/** The CPU that fires this CPU's timers in its place. */
export function requireDelegate({ here }: Kernel): number {
  if (here.timerCpu !== here.index) return here.timerCpu;
  refuseState(`CPU ${here.index} has not delegated its timers`, Err.NOT_FOUND);
}

/** Hands over this CPU's timers, and all that were in its care. */
export function delegateTimers(kernel: Kernel, delegate: Processor): void {
  const { here } = kernel;
  if (delegate.timerCpu !== delegate.index || !delegate.online) {
    refuseState(
      `CPU ${delegate.index} has delegated its own timers, or is offline`,
      Err.WOULD_BLOCK,
    );
  }
  for (const owner of kernel.processors) {
    if (owner === here || owner.timerCpu === here.index) moveTimers(kernel, owner, delegate);
  }
}

/** Takes back this CPU's own timers, and no others. */
export function reclaimTimers(kernel: Kernel): void {
  const { here } = kernel;
  moveTimers(kernel, here, here);
  here.nextTick = tickAfter(kernel.now);
}

function moveTimers(kernel: Kernel, owner: Processor, to: Processor): void {
  kernel.locks.take(Lock.SLEEP);
  disturb(kernel, kernel.processors[owner.timerCpu]);
  disturb(kernel, to);
  owner.timerCpu = to.index;
  announce(kernel, owner);
}

/** Threads pinned to an offline CPU run on another until it is back. */
export function setOnline(kernel: Kernel, online: boolean): void {
  const { here, processors } = kernel;
  if (online === here.online)
    refuseState(`CPU ${here.index} is ${online ? 'online' : 'offline'} already`);
  if (online !== (here.timerCpu === here.index)) {
    refuseState(`CPU ${here.index} must first ${online ? 'reclaim' : 'delegate'} its timers`);
  }
  here.online = online;
  const displaced = online
    ? processors
        .flatMap((other) => (other === here ? [] : [...other.readyThreads(), other.current ?? []]))
        .flat()
        .filter((thread) => thread.affinity === here.index)
    : here.readyThreads();
  for (const thread of displaced) readmit(kernel, thread);
  routeInterrupts(kernel);
  announce(kernel, here);
}

function announce(kernel: Kernel, { index, online, timerCpu }: Processor): void {
  kernel.host.events.cpuChange?.({ cpu: index, online, timerCpu });
}
