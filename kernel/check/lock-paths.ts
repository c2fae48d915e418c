import { findSyscall, type LabelName } from '../abi';
import { Lock, LOCK_TIERS, lockNames, type LockName } from '../locks';
import { violated } from './violation';

/** A way through the kernel: an invoke label, a syscall number, or an entry that is no syscall. */
export type EntryPath = LabelName | number | 'fault' | 'tick' | 'ipi' | 'interrupt';

/** Locks that are held together, outermost first. */
export type Nest = readonly LockName[];

const under = (outer: LockName, nests: readonly Nest[]): Nest[] =>
  nests.map((nest) => [outer, ...nest]);

const LOOKUP: Nest[] = [['CAP']];
const FRAMES: Nest[] = [['UNTYPED', 'FRAME']];
/** A timer is armed or cancelled with the scheduler's lock released. */
const SCHEDULE: Nest[] = [['SLEEP'], ['TCB', 'SCHEDULER'], ['SCHED_CONTEXT', 'SCHEDULER']];
/** A memory object's two locks are never held together. */
const MEMORY: Nest[] = under('VSPACE', [
  ['MO_COMMIT', 'UNTYPED', 'FRAME'],
  ['MO_RMAP', 'FRAME'],
]);
/** The endpoint's lock is released for a transfer of caps, and a notification's before it is taken. */
const IPC: Nest[] = [
  ...LOOKUP,
  ['NOTIFICATION'],
  ...under('ENDPOINT', [['SLEEP'], ['SCHEDULER'], ...MEMORY]),
  ...SCHEDULE,
];
const CANCEL: Nest[] = [['ENDPOINT'], ['NOTIFICATION'], ['FUTEX'], ...SCHEDULE];
const DESTROY: Nest[] = under('CAP', [...CANCEL, ['IRQ'], ...MEMORY]);
const PRINT: Nest[] = [...MEMORY, ['SERIAL']];
const FAULT: Nest[] = [...IPC, ['SERIAL']];

/** What every entry ends with: pagers' signals, the context switch and deferred freeing. */
export const EXIT_PATH: readonly Nest[] = [...IPC, ['SCHEDULER', 'ASID'], ...FRAMES];

/** By the title of a syscall, the name of a label, or the start of one. The first match counts. */
const LOCK_PATHS: readonly (readonly [RegExp, readonly Nest[]])[] = [
  [/^(Send|Recv|Call|Reply|Signal|NotifReturn|ThreadExit)/, IPC],
  [/^(Wait|Poll)$/, [...LOOKUP, ['NOTIFICATION']]],
  [/^(Yield|NanoSleep)$/, SCHEDULE],
  [/^Futex$/, [...under('FUTEX', MEMORY), ...SCHEDULE]],
  [/^(Debug|TCB_DEBUG_LOG)/, [...LOOKUP, ...PRINT]],
  [/^Sys(Mem)?Info$/, MEMORY],
  [/^(NBSend|ClockGetTime|SetInvokeDepths|GetRandom|Shutdown|unknown|ipi)$/, []],
  [/^(CNODE_(DELETE|REVOKE)|UNTYPED_UNTYPE)$/, DESTROY],
  [/^(CNODE_GET_INFO|TCB_GET_|VSPACE_|MO_)/, under('CAP', MEMORY)],
  [/^(Invoke|CNODE_|IOPORT_|DEVICE_UNTYPED_CREATE)/, LOOKUP],
  [/^UNTYPED_/, under('CAP', FRAMES)],
  [/^SC_/, [...LOOKUP, ...SCHEDULE]],
  [/^TCB_BIND_NOTIFICATION$/, IPC],
  [/^TCB_/, [...LOOKUP, ...CANCEL, ['TCB', 'ASID'], ['TCB', 'FRAME']]],
  [/^IRQ_/, [['CAP', 'IRQ']]],
  [/^(TIMER_DELEGATE|CPU_)/, [...LOOKUP, ...SCHEDULE, ['IRQ']]],
  [/^fault$/, FAULT],
  [/^tick$/, CANCEL],
  [/^interrupt$/, [['IRQ'], ...IPC]],
];

export function pathName(path: EntryPath): string {
  return typeof path === 'number' ? (findSyscall(path)?.title ?? 'unknown') : path;
}

/** The locks that a path may take, as a mask, once its nests are seen to follow the hierarchy. */
export function checkNests(name: string, nests: readonly Nest[]): number {
  let mask = 0;
  for (const nest of nests) {
    nest.forEach((lock, index) => {
      const outer = nest[index - 1];
      if (outer && LOCK_TIERS[outer] >= LOCK_TIERS[lock]) {
        violated('lock order', `${name} takes ${lock} while it holds ${outer}`);
      }
      mask |= Lock[lock];
    });
  }
  return mask;
}

export function declaredLocks(name: string): number {
  const nests = LOCK_PATHS.find(([pattern]) => pattern.test(name))?.[1];
  return checkNests(name, nests ?? violated('lock order', `${name} declares no locks`));
}

export function checkTaken(name: string, taken: number, declared: number): void {
  const undeclared = taken & ~declared;
  if (undeclared !== 0)
    violated('lock order', `${name} took ${lockNames(undeclared).join(', ')} without declaring it`);
}
