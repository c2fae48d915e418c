import { NO_ROOT } from '../../emulator';
import type { Kernel } from '../kernel';
import { Lock } from '../locks';
import { assignAsid } from '../mm/asid';
import type { Processor } from './processor';
import { enqueue } from './ready-queue';
import type { Tcb } from './tcb';
import { programHardwareTimer, tickAfter } from './timers';

/** Whether the CPU has a better thread to run than the one it has. */
export function isOvertaken({ current, head }: Processor): boolean {
  return (
    head !== null && (current === null || head.isBelow(current.priority, current.priorityRest))
  );
}

/**
 * Brings other CPUs up to date with this entry. A thread that may not go on is taken off its CPU
 * at once, as if by an IPI that the sender waits for; choosing the next is left to that CPU.
 */
export function settleOtherCpus(kernel: Kernel): void {
  for (let other = kernel.disturbed.pop(); other; other = kernel.disturbed.pop()) {
    if (other.current !== null && other.current.state !== 'Running') switchTo(kernel, other, null);
    if (isOvertaken(other) && !other.cpu.ipiPending) {
      other.rescheduleIpis++;
      other.cpu.sendIpi();
    }
    programHardwareTimer(kernel, other);
  }
}

/** Earliest deadline first, on this CPU. An equal deadline does not preempt. */
export function reschedule(kernel: Kernel): void {
  const { here } = kernel;
  const { current } = here;
  const running = current !== null && current.state === 'Running';
  if (running && !isOvertaken(here)) return;

  const next = here.head?.owner ?? null;
  if (next !== null) {
    kernel.locks.take(Lock.SCHEDULER);
    next.readyNode.leave();
    next.state = 'Running';
  }
  if (running) {
    current.state = 'Ready';
    enqueue(kernel, current);
  }
  if (next !== current) switchTo(kernel, here, next);
}

export function switchTo(kernel: Kernel, processor: Processor, next: Tcb | null): void {
  const { cpu, current: previous } = processor;
  kernel.locks.take(Lock.SCHEDULER);
  if (previous !== null) {
    cpu.save(previous.saved);
    previous.processor = null;
  } else {
    processor.nextTick = tickAfter(cpu.time);
  }

  processor.current = next;
  processor.contextSwitches++;
  if (next !== null) {
    cpu.load(next.saved);
    next.processor = processor;
    activateSpace(kernel, next);
  } else {
    cpu.root = NO_ROOT;
    processor.idleSince = cpu.time;
    processor.generation++;
  }
  cpu.idle = next === null;
  kernel.host.events.threadSwitch?.({ cpu: processor.index, from: previous?.id, to: next?.id });
}

/** Points the CPU that holds a thread at that thread's address space. */
export function activateSpace(kernel: Kernel, thread: Tcb): void {
  const vspace = thread.vspace!;
  if (vspace.asidGeneration !== kernel.asidGeneration) assignAsid(kernel, vspace);
  thread.processor!.cpu.root = vspace.root;
}
