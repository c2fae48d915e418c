import type { StepRequest } from '../../emulator';
import type { IpcEvent, SystemStop } from '../../kernel';
import type { Stop } from './stop';

/** Breakpoints that an activity sets for itself. */
export interface Waypoints {
  space: number;
  addresses: readonly number[];
}

/** A stretch of running. It may end at any time before its goal, so ask again until that is met. */
export interface Leg {
  /**
   * What the user's breakpoints do. By default they stop the activity. Going through the past,
   * they are either ignored or reported in the halt, without logging or counting.
   */
  breakpoints?: 'ignore' | 'report';
  /** An instant. */
  until?: number;
  step?: StepRequest;
  waypoints?: Waypoints;
  /** Ends the leg when this thread gets a CPU, loses it, or ends. */
  thread?: number;
  /** Ends the leg when a message that this accepts is delivered. */
  message?: (event: IpcEvent) => boolean;
}

/** How a leg ended. */
export interface Halt {
  outcome: SystemStop;
  /** A thread is about to execute an instruction that has a breakpoint or waypoint. */
  arrival?: { thread: number; address: number };
  message?: IpcEvent;
  /** The user's breakpoints call for a stop. */
  hit?: Stop;
}

/**
 * What the debugger is doing until its next stop, such as a step. It yields each time it needs the
 * machine to run, so it can be paused or dropped between any two legs.
 */
export type Activity<Result = Stop> = Generator<Leg, Result, Halt>;

export function* runFreely(): Activity {
  for (;;) yield {};
}
