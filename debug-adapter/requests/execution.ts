import { Step, type StepKind, type StepOptions } from '../control/step';
import { KerniteRequest } from '../protocol/messages';
import type { Arguments } from '../session/arguments';
import type { Debuggee } from '../session/debuggee';
import { isOwnFrame } from '../target/module';
import { type Handler, type Handlers, threadOf } from './handler';

const GRANULARITIES = ['statement', 'line', 'instruction'] as const;

/** To have stopped in library code on purpose is to ask for it. */
export function hasChosenLibrary({ stop, guest }: Debuggee, threadId: number): boolean {
  if (
    stop?.thread !== threadId ||
    !/^(step|(function |instruction )?breakpoint)$/.test(stop.reason)
  ) {
    return false;
  }
  const frame = guest.frames(guest.thread(threadId)!, (stop.hiddenFrames ?? 0) + 1).at(-1)!;
  return !isOwnFrame(frame);
}

function stepOptions(debuggee: Debuggee, args: Arguments): StepOptions {
  const { id } = threadOf(debuggee, args);
  const { stop } = debuggee;
  return {
    thread: id,
    byInstruction: args.optionalChoice('granularity', GRANULARITIES) === 'instruction',
    withLibrary: debuggee.stepsIntoLibrary || hasChosenLibrary(debuggee, id),
    hiddenFrames: stop?.thread === id ? (stop.hiddenFrames ?? 0) : 0,
  };
}

const step =
  (kind: StepKind): Handler =>
  ({ stopped: debuggee }, args) => {
    const { guest, journal } = debuggee;
    const options = stepOptions(debuggee, args);
    debuggee.resume(new Step(guest, journal, options, (text) => debuggee.say(text)).take(kind));
  };

export const executionRequests: Handlers = {
  continue(session) {
    if (session.debuggee.state !== 'running') session.stopped.continue();
    return { allThreadsContinued: true };
  },

  pause(session, args) {
    const debuggee = session.live;
    const threadId = args.optionalInteger('threadId');
    if (debuggee.state === 'running') session.afterResponse(() => debuggee.pause(threadId));
  },

  next: step('over'),
  stepIn: step('into'),
  stepOut: step('out'),

  stepBack({ stopped: debuggee }, args) {
    debuggee.resume(debuggee.reverse.step(stepOptions(debuggee, args)));
  },

  [KerniteRequest.GO_TO](session, args) {
    const { live: debuggee, client } = session;
    const threadId = args.optionalInteger('threadId');
    debuggee.resume(debuggee.reverse.goTo(args.integer('instant', 0), threadId));
    // A client assumes that the system runs only after the requests that it knows.
    client.notify('continued', { threadId: debuggee.stop?.thread ?? 0, allThreadsContinued: true });
  },

  reverseContinue({ stopped: debuggee }) {
    debuggee.resume(debuggee.reverse.continue(debuggee.stop));
  },
};
