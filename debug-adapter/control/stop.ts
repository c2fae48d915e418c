import type { Explanation } from '../explain/words';

export type StopReason =
  | 'entry'
  | 'step'
  | 'pause'
  | 'goto'
  | 'breakpoint'
  | 'function breakpoint'
  | 'instruction breakpoint'
  | 'data breakpoint'
  | 'exception';

/** A stop that the user sees. */
export interface Stop {
  reason: StopReason;
  thread: number | undefined;
  /** Shown beside the thread. */
  description?: string;
  breakpointIds?: number[];
  exception?: Explanation;
  /** Inlined calls at the top of the stack that have not been entered yet, and are not shown. */
  hiddenFrames?: number;
  /** The entry of the function that Step Out has just left. */
  returnedFrom?: number;
  /** It came with the machine step that ended at this instant, and not before the next one. */
  isAfterTheFact?: boolean;
}
