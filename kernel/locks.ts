/**
 * A kernel entry is atomic here, so no lock is ever waited for. Code notes the locks that a kernel
 * on real CPUs would take, and `--check` holds them against the paths in check/lock-paths.ts.
 */

/** Each lock's tier. Whoever holds one may only take those of a later tier. */
export const LOCK_TIERS = {
  CAP: 1,
  ENDPOINT: 2,
  NOTIFICATION: 2,
  TCB: 2,
  SCHED_CONTEXT: 2,
  SLEEP: 3,
  FUTEX: 3,
  IRQ: 3,
  SCHEDULER: 4,
  VSPACE: 5,
  ASID: 6,
  MO_COMMIT: 7,
  MO_RMAP: 7,
  UNTYPED: 8,
  FRAME: 9,
  SERIAL: 10,
} as const;

export type LockName = keyof typeof LOCK_TIERS;

const LOCK_NAMES = Object.keys(LOCK_TIERS) as LockName[];

/** Each lock's bit in a `LockLog`. */
export const Lock = Object.freeze(
  Object.fromEntries(LOCK_NAMES.map((name, index) => [name, 1 << index])),
) as Readonly<Record<LockName, number>>;

/** The locks taken since the kernel was entered. */
export class LockLog {
  taken = 0;

  take(lock: number): void {
    this.taken |= lock;
  }
}

/** The locks in a mask, outermost first. */
export function lockNames(mask: number): LockName[] {
  return LOCK_NAMES.filter((name) => mask & Lock[name]);
}
