import { callerOf, type Tcb } from '../../kernel/inspect';
import type { Stop } from '../control/stop';
import { errors } from '../errors';
import { upToMain } from '../explain/backtrace';
import type { Fact } from '../explain/facts';
import { describeLabel } from '../explain/messages';
import type { Frame } from '../symbols';
import type { Guest } from '../target/guest';
import type { Variable } from '../values';
import { Handles } from './handles';

/** A frame of some thread, as the client knows it by number. */
export interface ThreadFrame {
  thread: Tcb;
  /** Counted from the top of that thread's stack as it is shown. */
  depth: number;
  /** Unwound anew after a write, so that registers are never stale. */
  readonly frame: Frame;
}

/** A line of a call stack: a frame, or the message that leads on to another thread's frames. */
export type StackEntry = ThreadFrame & { label?: string };

/** What a `variablesReference` stands for. */
export type Container = { owner: ThreadFrame } & (
  | { kind: 'list'; variables: () => Variable[] }
  | { kind: 'variable'; variable: Variable }
  | { kind: 'facts'; facts: () => Fact[] }
);

/** The frames and variables that the client has been given since the system stopped. */
export class StopView {
  private readonly frames = new Handles<ThreadFrame>();
  private readonly containers = new Handles<Container>();
  private readonly frameIds = new Map<string, number>();
  private readonly stacks = new Map<Tcb, { frames: Frame[]; limit: number }>();
  private stop: Stop | undefined;

  constructor(private readonly guest: Guest) {}

  reset(stop?: Stop): void {
    this.stop = stop;
    for (const collection of [this.frames, this.containers, this.frameIds, this.stacks]) {
      collection.clear();
    }
  }

  /** Memory or registers have been written. */
  refresh(): void {
    this.stacks.clear();
  }

  /** Up to `limit` entries: the thread's frames, then those of each caller that waits for it. */
  stackOf(first: Tcb, limit: number): StackEntry[] {
    const entries: StackEntry[] = [];
    const seen = new Set<Tcb>();
    let thread: Tcb | undefined = first;
    for (; thread && !seen.has(thread) && entries.length < limit; thread = callerOf(thread)) {
      seen.add(thread);
      if (thread !== first) {
        const label = `${describeLabel(this.guest, thread.transaction)} from ${this.guest.nameOf(thread)}`;
        entries.push(Object.assign(this.frameAt(thread, 0), { label }));
      }
      const { length } = this.framesOf(thread, limit);
      for (let depth = 0; depth < length; depth++) entries.push(this.frameAt(thread, depth));
    }
    return entries.slice(0, limit);
  }

  frameAt(thread: Tcb, depth: number): ThreadFrame {
    const unwound = (): Frame[] => this.framesOf(thread, depth + 1);
    return {
      thread,
      depth,
      get frame() {
        return unwound()[depth] ?? unwound().at(-1);
      },
    };
  }

  /** The same entry keeps its id for the whole stop. */
  idOf(entry: StackEntry, listedFor: Tcb): number {
    const key = `${listedFor.id} ${entry.thread.id} ${entry.label ?? entry.depth}`;
    if (!this.frameIds.has(key)) this.frameIds.set(key, this.frames.add(entry));
    return this.frameIds.get(key)!;
  }

  frame(id: number): ThreadFrame {
    const frame = this.frames.get(id);
    if (!frame) throw errors.staleFrame(id);
    return frame;
  }

  reference(container: Container): number {
    return this.containers.add(container);
  }

  container(reference: number): Container {
    const container = this.containers.get(reference);
    if (!container) throw errors.staleVariables(reference);
    return container;
  }

  private framesOf(thread: Tcb, limit: number): Frame[] {
    const known = this.stacks.get(thread);
    if (known && known.limit >= limit) return known.frames;
    const hidden = this.stop?.thread === thread.id ? (this.stop.hiddenFrames ?? 0) : 0;
    const all = upToMain(this.guest.frames(thread, limit + hidden + 1));
    const frames = all.slice(Math.min(hidden, all.length - 1), hidden + limit);
    this.stacks.set(thread, { frames, limit });
    return frames;
  }
}
