import type { Statement, Write } from '../ir/builder';
import { Value, constantValue } from '../ir/value';
import { PAGE_SIZE } from '../memory/layout';
import type { Node } from './plan';

/** The wider a shared check, the likelier that it lies across two pages and fails. */
const MAX_SHARED_SPAN = 256;

/** Leaves a tree, putting the slots and the budget in order. */
export interface Leave {
  readonly kind: 'leave';
  readonly writes: readonly Write[];
  /** Instructions completed since the tree's root. */
  readonly completed: number;
  /** Another tree, a lookup of `pc` among the region's entries, or an `Exit` at `pc`. */
  readonly to: Node | { readonly pc: Value; readonly exit: number | 'lookup' };
}

/** The bytes from `base + low` up to `base + high`. The base of a constant address is its page. */
export interface Span {
  readonly base: Value;
  readonly low: number;
  readonly high: number;
  readonly write: boolean;
}

/** Looks a span up in a TLB, and leaves by `miss` unless it is there and lies within one page. */
export class Check implements Span {
  readonly kind = 'check';
  readonly base: Value;
  low: number;
  high: number;
  write: boolean;
  /** Where `base + low` is in the machine's memory. */
  readonly host = new Value('result', 'i32');
  /** A check before the loop that does this one's work. */
  hoisted: Check | undefined;

  constructor(
    span: Span,
    readonly miss: Leave,
    /** The block that makes it, or `undefined` if it must not be shared. */
    readonly node: Node | undefined,
  ) {
    const wholePage = span.base.isConstant && span.high <= PAGE_SIZE;
    this.base = span.base;
    this.low = wholePage ? 0 : span.low;
    this.high = wholePage ? PAGE_SIZE : span.high;
    this.write = span.write;
  }

  /** Grows to cover `span`, which has the same base, unless that would make it too wide. */
  absorb(span: Span): boolean {
    const [low, high] = [Math.min(this.low, span.low), Math.max(this.high, span.high)];
    const widest = Math.max(this.high - this.low, this.node ? MAX_SHARED_SPAN : 0);
    if (high - low > widest) return false;
    Object.assign(this, { low, high, write: this.write || span.write });
    return true;
  }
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

/** The steps, and those of their branches. */
export function flatten(steps: readonly Step[]): Step[] {
  return steps.flatMap((step) => (step.kind === 'branch' ? [step, ...flatten(step.steps)] : step));
}

export function sameBase(a: Value, b: Value): boolean {
  return a === b || (a.isConstant && b.isConstant && a.bits === b.bits);
}

export function addressValue(pc: number): Value {
  return constantValue('i64', BigInt(pc));
}
