import { ObjectHeader } from '../cap/object';
import type { Tcb } from './tcb';

/** 2^64-1, as near as a double comes. Deadlines are only ever compared. */
export const BACKGROUND_DEADLINE = 2 ** 64;

/** A share of CPU time. Everything is in ticks, except `periodEnd`. */
export class SchedContext extends ObjectHeader {
  readonly type = 'SchedContext';
  /** 0 until it is configured. */
  budget = 0;
  remaining = 0;
  /** 0 for a background thread, which has no limit. */
  period = 0;
  deadline = BACKGROUND_DEADLINE;
  /** When the next refill is due, in ns. */
  periodEnd = Infinity;
  consumed = 0;
  thread: Tcb | null = null;
}
