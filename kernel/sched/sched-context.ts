import { ObjectHeader } from '../cap/object';
import type { Tcb } from './tcb';

/**
 * A deadline has 64 bits, and is compared on every IPC. It is kept as the nearest double and the
 * small rest by which that is off, which is 0 below 2^53.
 */
export type Deadline = readonly [ticks: number, rest: number];

const LAST_DEADLINE = 2n ** 64n - 1n;

export function deadlineOf(ticks: bigint): Deadline {
  const exact = ticks < LAST_DEADLINE ? ticks : LAST_DEADLINE;
  return [Number(exact), Number(exact - BigInt(Number(exact)))];
}

export const [BACKGROUND_DEADLINE, BACKGROUND_REST] = deadlineOf(LAST_DEADLINE);

/** A share of CPU time. Everything is in ticks, except `periodEnd`. */
export class SchedContext extends ObjectHeader {
  readonly type = 'SchedContext';
  /** 0 until it is configured. */
  budget = 0;
  remaining = 0;
  /** 0 for a background thread, which has no limit. */
  period = 0;
  deadline = BACKGROUND_DEADLINE;
  deadlineRest = BACKGROUND_REST;
  /** When the next refill is due, in ns. */
  periodEnd = Infinity;
  consumed = 0;
  thread: Tcb | null = null;
}
