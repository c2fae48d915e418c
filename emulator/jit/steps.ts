import type { Statement, Write } from '../ir/builder';
import type { Value } from '../ir/value';
import type { Node } from './plan';

/** Leaves a tree, putting the slots and the budget in order. */
export interface Leave {
  readonly kind: 'leave';
  readonly writes: readonly Write[];
  /** Instructions completed since the tree's root. */
  readonly completed: number;
  /** Another tree, a lookup of `pc` among the region's entries, or an `Exit` at `pc`. */
  readonly to: Node | { readonly pc: Value; readonly exit: number | 'lookup' };
}

/**
 * Looks up in a TLB the bytes from `base + low` to `base + high`, which must lie in one page. The
 * range grows as later accesses come to share the check.
 */
export interface Check {
  readonly kind: 'check';
  readonly base: Value;
  low: number;
  high: number;
  write: boolean;
  /** Where `base + low` is in the machine's memory. */
  readonly host: Value;
  readonly miss: Leave;
}

/** The code of a tree. Every list of steps ends by leaving it. */
export type Step =
  | Leave
  | Check
  | { kind: 'load' | 'store'; value: Value; check: Check; offset: number; size: number }
  | { kind: 'copy'; result: Value; value: Value }
  /** `pending` are the writes that its steps, and those after it, both have to make. */
  | { kind: 'branch'; condition: Value; pending: readonly Write[]; steps: Step[] }
  | Extract<Statement, { kind: 'read' | 'call' }>;
