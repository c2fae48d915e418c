import type { KernelEvents, RefusalEvent } from '../../kernel';
import { findObject, type Tcb } from '../../kernel/inspect';
import type { SourcePosition } from '../symbols';
import type { Guest } from './guest';

/** Noting a line unwinds a stack, which a program that makes caps in a loop would feel. */
const MAX_DERIVATIONS = 10_000;

export interface JournalSnapshot {
  readonly retired: ReadonlyMap<number, number>;
  readonly refusals: ReadonlyMap<number, RefusalEvent>;
}

/** What the debugger remembers about threads and the kernel does not. */
export class Journal {
  /** Instructions by thread. While one is on a CPU, its entry is less that CPU's own count. */
  private retired = new Map<number, number>();
  private refusals = new Map<number, RefusalEvent>();
  /** By instant, the project's lines that made a cap. */
  private readonly derivations = new Map<number, SourcePosition | undefined>();

  constructor(private readonly guest: Guest) {
    guest.system.observe({
      threadSwitch: (event) => this.onSwitch(event),
      refusal: (event) => this.refusals.set(event.thread, event),
      slotChange: (event) => this.onSlotChange(event),
    });
  }

  /** The instructions that a thread has completed: a clock of its own. */
  progressOf(thread: Tcb): number {
    return (this.retired.get(thread.id) ?? 0) + (thread.processor?.cpu.retired ?? 0);
  }

  lastRefusalOf(thread: Tcb): RefusalEvent | undefined {
    return this.refusals.get(thread.id);
  }

  derivationAt(instant: number): SourcePosition | undefined {
    return this.derivations.get(instant);
  }

  /** The run takes another course from this instant. */
  forgetAfter(instant: number): void {
    for (const made of this.derivations.keys()) if (made >= instant) this.derivations.delete(made);
  }

  snapshot(): JournalSnapshot {
    for (const notes of [this.retired, this.refusals]) {
      for (const id of notes.keys()) if (!this.guest.thread(id)) notes.delete(id);
    }
    return { retired: new Map(this.retired), refusals: new Map(this.refusals) };
  }

  restore(snapshot: JournalSnapshot): void {
    this.retired = new Map(snapshot.retired);
    this.refusals = new Map(snapshot.refusals);
  }

  private onSwitch({ cpu, from, to }: KernelEvents['threadSwitch']): void {
    const count = this.guest.system.machine.cpus[cpu].retired;
    if (from !== undefined) this.retired.set(from, (this.retired.get(from) ?? 0) + count);
    if (to !== undefined) this.retired.set(to, (this.retired.get(to) ?? 0) - count);
  }

  private onSlotChange({ cnode, index, operation }: KernelEvents['slotChange']): void {
    if (['delete', 'moveIn', 'moveOut'].includes(operation)) return;
    const cap = findObject(this.guest.kernel, 'CNode', cnode)?.get(index);
    const maker = this.guest.thread(cap?.origin.thread);
    if (!cap || !maker || this.derivations.has(cap.origin.instant)) return;
    if (this.derivations.size >= MAX_DERIVATIONS || this.guest.isSystem(maker)) return;
    this.derivations.set(cap.origin.instant, this.guest.ownSourceOf(maker));
  }
}
