import { MapFlag, PAGE_SIZE } from '../../kernel/abi';
import { type Area, displayName, endOf, type Tcb } from '../../kernel/inspect';
import { errors } from '../errors';
import { formatBacktrace } from '../explain/backtrace';
import { describeCap, describeObject } from '../explain/capabilities';
import { explainFault, regionName } from '../explain/faults';
import { explainRefusal } from '../explain/refusals';
import { describeState } from '../explain/waits';
import { inFull, shortPlace, table } from '../explain/words';
import { byteSize, duration, hex } from '../protocol/format';
import type { Debuggee } from '../session/debuggee';

interface Command {
  /** What may follow its name. */
  takes?: string;
  summary: string;
  /** `thread` gives the one named by the argument, or else the selected one. */
  run(debuggee: Debuggee, thread: () => Tcb, argument: string): string;
}

const COMMANDS: Record<string, Command> = {
  help: { summary: 'this list', run: help },
  threads: { summary: 'every thread, what it is doing and where', run: threads },
  caps: {
    takes: '[THREAD]',
    summary: 'the capabilities in its CSpace',
    run: (_, thread) => caps(thread()),
  },
  maps: {
    takes: '[THREAD]',
    summary: 'the areas of its address space',
    run: (_, thread) => maps(thread()),
  },
  why: {
    takes: '[THREAD]',
    summary: 'why it stopped, waits, faulted or was last refused',
    run: (debuggee, thread) => why(debuggee, thread()),
  },
  bt: {
    takes: '[THREAD]',
    summary: 'its call stack',
    run: ({ view }, thread) => {
      const entries = view.stackOf(thread(), 1000).filter((entry) => entry.thread === thread());
      return formatBacktrace(entries.map(({ frame }) => frame)).join('\n');
    },
  },
  time: { summary: 'virtual time, and how much history is kept', run: time },
  library: {
    takes: '[on|off]',
    summary: 'whether steps enter library and system code',
    run: library,
  },
};

export const commandNames = Object.keys(COMMANDS);

/** What a command prints. Undefined if the text is not one, and so may be an expression. */
export function runCommand(
  debuggee: Debuggee,
  selected: Tcb | undefined,
  text: string,
): string | undefined {
  const [, name = '', argument = ''] = /^(\w+)(?:\s+(\w.*))?$/.exec(text) ?? [];
  if (!Object.hasOwn(COMMANDS, name)) return undefined;
  const command = COMMANDS[name];
  if (argument && !command.takes) throw errors.badCommand(name);
  const thread = (): Tcb => (argument ? findThread(debuggee, argument) : required(selected, name));
  if (debuggee.state !== 'stopped') debuggee.view.refresh();
  return command.run(debuggee, thread, argument);
}

function required(selected: Tcb | undefined, command: string): Tcb {
  if (!selected) throw errors.badCommand(`${command} THREAD, while no thread is selected`);
  return selected;
}

function findThread({ guest }: Debuggee, name: string): Tcb {
  const found = guest
    .threads()
    .find((thread) => guest.nameOf(thread) === name || `${thread.id}` === name);
  if (!found) throw errors.unknownThreadName(name);
  return found;
}

function help(): string {
  const rows = Object.entries(COMMANDS).map(([name, { takes = '', summary }]) => [
    `${name} ${takes}`,
    summary,
  ]);
  const print = ['print EXPRESSION', 'for a variable that has the name of a command'];
  return `${table([...rows, print])}\nAnything else is a C expression. THREAD is a name or an id.`;
}

function threads({ guest }: Debuggee): string {
  const rows = guest.threads().map((thread) => {
    const source = guest.ownSourceOf(thread);
    return [
      `${thread.id}`,
      guest.nameOf(thread),
      describeState(guest, thread),
      source ? shortPlace(source) : '',
    ];
  });
  return table(rows);
}

function caps({ cspace }: Tcb): string {
  if (!cspace) return 'The thread has no CSpace.';
  const rows = cspace.caps().flatMap((cap) => {
    const { object } = cap;
    // The slots that a CSpace has grown by have addresses of their own.
    const isExtension = object.type === 'CNode' && object !== cspace && object.threads.size === 0;
    const inner = isExtension ? object.caps() : [];
    const base = isExtension ? cap.index * object.slotCount : 0;
    return [
      `slot ${cap.index}: ${describeCap(cap)}`,
      ...inner.map((each) => `  slot ${base + each.index}: ${describeCap(each)}`),
    ];
  });
  return [
    `${displayName(cspace)}, ${cspace.used} of ${cspace.slotCount} slots in use`,
    ...rows,
  ].join('\n');
}

function maps({ vspace }: Tcb): string {
  const permissions = ({ flags }: Area): string =>
    (flags & MapFlag.USER ? 'r' : '-') +
    (flags & MapFlag.WRITABLE ? 'w' : '-') +
    (flags & MapFlag.EXECUTABLE ? 'x' : '-');
  const rows = vspace!.areas
    .all()
    .map((area) => [
      `${hex(area.start)}-${hex(endOf(area))}`,
      permissions(area),
      byteSize(area.pages * PAGE_SIZE),
      regionName(area),
      describeObject(area.backing),
    ]);
  return table(rows);
}

function why({ guest, journal, stop, state }: Debuggee, thread: Tcb): string {
  const lines = new Set([`${guest.nameOf(thread)} is ${describeState(guest, thread)}.`]);
  if (state === 'stopped' && stop?.thread === thread.id) {
    if (stop.exception) lines.add(inFull(stop.exception));
    else lines.add(stop.description ?? `It stopped for this reason: ${stop.reason}.`);
  }
  if (thread.fault) lines.add(inFull(explainFault(guest, thread, thread.fault)));
  const refusal = journal.lastRefusalOf(thread);
  const explanation = refusal && inFull(explainRefusal(guest, journal, refusal));
  if (explanation && !lines.has(explanation)) lines.add(`Its last refused syscall: ${explanation}`);
  return [...lines].join('\n');
}

function time({ guest, history }: Debuggee): string {
  const past = history.isRepeating ? `, ${history.frontier - guest.instant} before the latest` : '';
  const now = `${duration(guest.system.machine.time)} since boot, at instant ${guest.instant}${past}.`;
  return `${now} History takes ${byteSize(history.bytes)}.`;
}

function library(debuggee: Debuggee, _: unknown, argument: string): string {
  if (!['', 'on', 'off'].includes(argument)) throw errors.badCommand('library [on|off]');
  if (argument) debuggee.stepsIntoLibrary = argument === 'on';
  return `Steps ${debuggee.stepsIntoLibrary ? 'enter' : 'skip'} library and system code.`;
}
