import { Exit } from '../execution/protocol';
import type { KnownSlots, Memory, Write } from '../ir/builder';
import { Expressions } from '../ir/expressions';
import { type Type, type Value, constantValue, splitOffset } from '../ir/value';
import { PAGE_SIZE } from '../memory/layout';
import type { Node } from './plan';
import { Check, type Leave, type Span, type Step, addressValue, sameBase } from './steps';

/** Values that are remembered to be in memory. Each may cost the host a register. */
const MAX_REMEMBERED = 12;

const b = new Expressions(true);

/** What is known at one point of a tree. Slots are written only on leaving it. */
export class Path implements Memory {
  known: KnownSlots = [];
  readonly steps: Step[] = [];
  private pending = new Map<number, Write>();
  private checks: Check[] = [];
  private contents: readonly { span: Span; value: Value }[] = [];
  /** Bases whose accesses each get a check of their own. */
  private unshared: readonly Value[] = [];
  private completed = 0;

  complete(writes: readonly Write[]): void {
    for (const write of writes) {
      this.known[write.slot.offset >> 3] = write.value;
      if (write.value.slot === write.slot) this.pending.delete(write.slot.offset);
      else this.pending.set(write.slot.offset, write);
    }
    this.completed++;
  }

  leave(to: Leave['to']): Leave {
    return { kind: 'leave', writes: [...this.pending.values()], completed: this.completed, to };
  }

  /** Leaves the instruction at `pc`, which has not completed, to the interpreter. */
  bailOut(pc: number): Leave {
    return this.leave({ pc: addressValue(pc), exit: Exit.BAIL });
  }

  /** Returns whether this path goes on. */
  leaveIf(condition: Value, leave: Leave): boolean {
    const { writes: pending } = leave;
    this.steps.push(
      condition.isConstant ? leave : { kind: 'branch', condition, pending, steps: [leave] },
    );
    return !condition.isConstant;
  }

  /** Runs `body` on a fork if `condition` holds. Returns whether this path goes on. */
  branch(condition: Value, body: (path: Path) => void): boolean {
    if (condition.isConstant) {
      body(this);
      return false;
    }
    const fork = new Path();
    fork.completed = this.completed;
    fork.contents = this.contents;
    fork.unshared = this.unshared;
    fork.known = [...this.known];
    fork.pending = new Map(this.pending);
    fork.checks = [...this.checks];
    const pending = [...this.pending.values()];
    this.steps.push({ kind: 'branch', condition, pending, steps: fork.steps });
    body(fork);
    return true;
  }

  recall(type: Type, address: Value, size: number): Value | undefined {
    const { base, low, high } = spanOf(address, size, false);
    const value = this.contents.find(
      ({ span }) => span.low === low && span.high === high && sameBase(span.base, base),
    )?.value;
    if (value?.type[0] === 'i' && type[0] === 'i')
      return b.truncate(b.toType(value, type), 8 * size);
    return value?.type === type ? value : undefined;
  }

  access(
    kind: 'load' | 'store',
    { address, value, size }: { address: Value; value: Value; size: number },
    { pc, node, careful }: { pc: number; node: Node; careful: boolean },
  ): void {
    const span = spanOf(address, size, kind === 'store');
    if (careful) this.unshared = [...this.unshared, span.base];
    // A store in a later block may never happen, and its page may be read-only.
    let check = this.checks.findLast(
      (earlier) =>
        sameBase(earlier.base, span.base) &&
        (earlier.write || !span.write || earlier.node === node) &&
        earlier.absorb(span),
    );
    if (!check) {
      check = new Check(
        span,
        this.bailOut(pc),
        this.unshared.includes(span.base) ? undefined : node,
      );
      this.steps.push(check);
      this.checks.push(check);
    }
    this.steps.push({ kind, value, check, offset: span.low, size });

    const kept = this.contents.filter((other) => !span.write || areApart(other.span, span));
    this.contents = [{ span, value }, ...kept.slice(0, MAX_REMEMBERED)];
  }
}

function spanOf(address: Value, size: number, write: boolean): Span {
  if (!address.isConstant) {
    const [base, low] = splitOffset(address);
    return { base, low, high: low + size, write };
  }
  const low = Number(address.bits % BigInt(PAGE_SIZE));
  return { base: constantValue('i64', address.bits - BigInt(low)), low, high: low + size, write };
}

/** Addresses a page or more apart could be two mappings of the same memory. */
function areApart(x: Span, y: Span): boolean {
  const near = Math.abs(x.low - y.low) < PAGE_SIZE / 2;
  return sameBase(x.base, y.base) && near && (x.high <= y.low || y.high <= x.low);
}
