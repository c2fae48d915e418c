import type { FaultEvent, System } from '../../kernel';
import { type Tcb, translate } from '../../kernel/inspect';
import type { BuiltImage } from '../../toolchain';
import { Guest } from '../target/guest';
import { isOwnFrame } from '../target/module';
import { formatBacktrace, upToMain } from './backtrace';
import { explainFault, isCrash } from './faults';
import { explainStall, wantsInput } from './stall';
import { type Explanation, inFull, place } from './words';

/** Who crashed and where, the cause, the remedy and the backtrace. It ends in a newline. */
function formatCrash(guest: Guest, thread: Tcb, explanation: Explanation): string {
  const frames = upToMain(guest.frames(thread));
  const source = (frames.find(isOwnFrame) ?? frames[0]).source;
  const heading = `${guest.nameOf(thread)} crashed${source ? ` at ${place(source)}` : ''}`;
  const details = [inFull(explanation), ...formatBacktrace(frames)].map((line) => `  ${line}\n`);
  return `${heading}: ${explanation.title}\n${details.join('')}`;
}

export function watchForCrashes(guest: Guest, report: (text: string) => void): void {
  const reportFault = (fault: FaultEvent): void => {
    const thread = guest.thread(fault.thread);
    if (thread?.vspace) report(formatCrash(guest, thread, explainFault(guest, thread, fault)));
  };
  // A want of memory is fatal only if the handler finds none, and ends the thread instead.
  const wantingMemory = new Map<number, FaultEvent>();
  guest.system.observe({
    fault(fault) {
      if (isCrash(guest, fault)) reportFault(fault);
      else if (fault.kind === 'vm' && fault.cause === 'outOfMemory')
        wantingMemory.set(fault.thread, fault);
    },
    threadExit({ thread: id }) {
      const [fault, thread] = [wantingMemory.get(id), guest.thread(id)];
      wantingMemory.delete(id);
      if (fault?.kind !== 'vm' || !thread?.vspace || guest.pc(thread) !== Number(fault.ip)) return;
      if (translate(guest.kernel, thread.vspace, Number(fault.address)) === undefined)
        reportFault(fault);
    },
  });
}

/** Puts a run's troubles into words. It reads no ELF until there is one to report. */
export class CrashReporter {
  private readonly guest: Guest;

  /** `report` gets the text for each fault that ends a thread. */
  constructor(system: System, images: readonly BuiltImage[], report: (text: string) => void) {
    this.guest = new Guest(system, images);
    watchForCrashes(this.guest, report);
  }

  /** For a stalled system: who waits for whom. */
  stalled(): string {
    return `${explainStall(this.guest).report}\n`;
  }

  /** For a stalled system: whether one of the project's programs is waiting for a key. */
  wantsInput(): boolean {
    return wantsInput(this.guest);
  }
}
