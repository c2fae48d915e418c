import type { Cpu } from './cpu';

/** How far `Machine.run` may go. No limit changes what the guest does. */
export interface RunLimit {
  /** Stop when `Machine.instant` reaches this. */
  readonly instant?: number;
  /** Stop before anything that would happen at or after this virtual time, in ns. */
  readonly time?: number;
  readonly step?: StepRequest;
  /**
   * Whether to pass a breakpoint on the very first instruction. By default it is passed only if
   * the machine has already stopped there for a breakpoint or a step.
   */
  readonly skipBreakpoint?: boolean;
}

/**
 * Stops once CPU `cpu` has taken a step that entered the supervisor or left pc outside
 * [`from`, `to`). Without a range, that is after any one step. Other CPUs take their turns as ever.
 */
export interface StepRequest {
  readonly cpu: number;
  readonly from?: number;
  readonly to?: number;
}

/** A range of physical memory to watch. The supervisor's writes count; its reads do not. */
export interface Watchpoint {
  readonly address: number;
  readonly length: number;
  readonly access: 'read' | 'write' | 'readWrite';
}

export interface WatchpointHit {
  readonly watchpoint: Watchpoint;
  /** The physical address of the access. */
  readonly address: number;
  readonly write: boolean;
  /** The instruction that made the access; for the supervisor's, its CPU's pc at that moment. */
  readonly pc: number;
  readonly bySupervisor: boolean;
}

/** When one step gives several reasons, `Machine.run` returns the first of `Machine.stops`. */
export type Stop =
  | { readonly reason: 'limit' }
  /** Every CPU is idle and no timer is armed. */
  | { readonly reason: 'idle' }
  /** `requestStop` was called during the last step. */
  | { readonly reason: 'requested'; readonly cpu: Cpu }
  /** The CPU is about to execute the instruction at `address`. */
  | { readonly reason: 'breakpoint'; readonly cpu: Cpu; readonly address: number }
  /** The step that made the accesses is complete. */
  | { readonly reason: 'watchpoint'; readonly cpu: Cpu; readonly hits: readonly WatchpointHit[] }
  | { readonly reason: 'step'; readonly cpu: Cpu; readonly enteredSupervisor: boolean };
