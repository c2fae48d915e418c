import type { IpcEvent } from '../../kernel';
import type { Tcb } from '../../kernel/inspect';
import type { Guest } from '../target/guest';
import type { Journal } from '../target/journal';
import { type Activity, type Leg, runFreely } from './activity';
import { type Follow, type Move, type Plan, StepPlanner } from './step-plan';

export interface StepOptions {
  thread: number;
  byInstruction: boolean;
  /** Whether the step may end in library code. */
  withLibrary: boolean;
  /** From the stop that the step starts at. */
  hiddenFrames: number;
}

/** Watching a range takes the instructions one at a time. After this many, breakpoints take over. */
const PATIENCE = 10_000;
const LONGEST_WATCH = 2 * PATIENCE;

export type StepKind = 'over' | 'into' | 'out';

/** A step of one thread, which may pass to another along a message. All the others run as ever. */
export class Step {
  private threadId: number;
  /** Instructions that have been taken one at a time. */
  private watched = 0;
  /** The threads that waited for this one's reply when the step began. */
  private readonly callers: Set<number>;

  constructor(
    private readonly guest: Guest,
    private readonly journal: Journal,
    private readonly options: StepOptions,
    private readonly say: (text: string) => void,
  ) {
    this.threadId = options.thread;
    const waiting = guest.threads().filter(({ transaction: { phase, server } }) => {
      return phase === 'served' && server?.id === options.thread;
    });
    this.callers = new Set(waiting.map(({ id }) => id));
  }

  *take(kind: StepKind): Activity {
    const name = this.guest.nameOf(this.guest.thread(this.threadId)!);
    let plan = this.plan(kind);
    for (;;) {
      const next = plan.next();
      if (next.done) return { reason: 'step', thread: this.threadId, ...next.value };
      const result = yield* this.perform(next.value);
      if (result === 'ended') {
        this.say(`${name} ended during the step, so the system runs on.`);
        return yield* runFreely();
      }
      if (result !== 'arrived') {
        this.threadId = result.receiver;
        plan = this.planner(this.options.withLibrary).receive(result.kind !== 'reply');
      }
    }
  }

  private plan(kind: StepKind): Plan {
    const { byInstruction, withLibrary, hiddenFrames } = this.options;
    // A thread with none of the project's code on its stack can only be stepped in the library's.
    const planners = [this.planner(withLibrary), this.planner(true)];
    const planner = planners.find((candidate) => candidate.origin(hiddenFrames)) ?? planners[1];
    const origin = planner.origin(hiddenFrames);
    const top = this.guest.frames(this.guest.thread(this.threadId)!, hiddenFrames + 1).at(-1)!;
    if (kind === 'out') return planner.out(byInstruction || !top.source ? top : (origin ?? top));
    if (byInstruction || !origin) return planner.instruction(kind === 'over');
    return kind === 'into' ? planner.into(origin, hiddenFrames) : planner.line(origin, false);
  }

  private planner(withLibrary: boolean): StepPlanner {
    return new StepPlanner(this.guest, this.threadId, withLibrary, () => this.watched > PATIENCE);
  }

  private *perform(move: Move): Activity<'arrived' | 'ended' | IpcEvent> {
    const { guest, journal, threadId } = this;
    const { follow } = move;
    const message = follow && ((event: IpcEvent): boolean => this.follows(event, follow));
    let start: number | undefined;
    for (;;) {
      const thread = guest.thread(threadId);
      if (!thread?.vspace || hasEnded(thread)) return 'ended';
      start ??= journal.progressOf(thread);
      if (thread.processor && this.isOver(move, thread, start)) return 'arrived';
      const progress = journal.progressOf(thread);
      const until =
        move.kind === 'leave' && thread.processor ? guest.instant + LONGEST_WATCH : undefined;
      const halt = yield { ...legFor(move, thread), until, thread: threadId, message };
      if (until && !thread.dead) this.watched += journal.progressOf(thread) - progress;
      if (halt.message) return halt.message;
      if (move.kind === 'reach' && halt.arrival?.thread === threadId) {
        if (move.addresses.includes(halt.arrival.address)) return 'arrived';
      }
    }
  }

  private isOver(move: Move, thread: Tcb, start: number): boolean {
    if (move.kind !== 'leave') return move.kind === 'resume';
    const pc = this.guest.pc(thread);
    const isInside = move.range.start <= pc && pc < move.range.end;
    const givesUp = move.mayGiveUp === true && this.watched > PATIENCE;
    return (!isInside || givesUp) && this.journal.progressOf(thread) > start;
  }

  private follows({ kind, sender, receiver }: IpcEvent, follow: Follow): boolean {
    if (sender !== this.threadId || kind === 'exit') return false;
    if (follow === 'replies' && (kind !== 'reply' || !this.callers.has(receiver))) return false;
    const thread = this.guest.thread(receiver);
    return (thread && this.guest.moduleOf(thread)?.hasSource(this.options.withLibrary)) ?? false;
  }
}

/** A suspended thread may be resumed, and the step with it. */
function hasEnded({ state, stoppedBy }: Tcb): boolean {
  return state === 'Inactive' && stoppedBy !== 'suspend';
}

function legFor(move: Move, { processor, vspace }: Tcb): Leg {
  if (move.kind === 'reach') return { waypoints: { space: vspace!.id, addresses: move.addresses } };
  if (move.kind === 'resume' || !processor) return {};
  return { step: { cpu: processor.index, from: move.range.start, to: move.range.end } };
}
