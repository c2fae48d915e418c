import type { Cpu } from '../../emulator';
import { Heap, type HeapNode } from '../collections/heap';
import type { Tcb } from './tcb';

/** The scheduler's state for one CPU. */
export class Processor {
  readonly index: number;
  /** Null while the CPU is idle. */
  current: Tcb | null = null;
  /** The ready queue, in two halves so that rebalancing finds a movable thread at once. */
  readonly pinned = new Heap<Tcb>();
  readonly movable = new Heap<Tcb>();
  /** The timers armed here. They fire on the tick of `timerCpu`. */
  readonly timers = new Heap<Tcb>();
  timerCpu: number;
  online = true;
  /** When the next tick is due, in ns, while a thread runs here. */
  nextTick = 0;
  /** The end of the last kernel entry here. A tick due before then interrupted the kernel. */
  kernelExit = 0;
  /** Advances whenever this CPU is known not to be walking any dead address space's tables. */
  generation = 0;

  idleSince = 0;
  idleNs = 0;
  systemNs = 0;
  contextSwitches = 0;
  ticks = 0;
  rescheduleIpis = 0;

  constructor(readonly cpu: Cpu) {
    this.index = this.timerCpu = cpu.index;
  }

  get readyCount(): number {
    return this.pinned.size + this.movable.size;
  }

  /** The ready thread with the earliest deadline. */
  get head(): HeapNode<Tcb> | null {
    const pinned = this.pinned.top;
    const movable = this.movable.top;
    return pinned === null || (movable !== null && movable.precedes(pinned)) ? movable : pinned;
  }

  readyThreads(): Tcb[] {
    const nodes = [...this.pinned.sorted(), ...this.movable.sorted()];
    return nodes.sort((a, b) => (a.precedes(b) ? -1 : 1)).map((node) => node.owner);
  }
}
