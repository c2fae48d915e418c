import { TYPE_BYTES } from '../wasm/code';
import type { RegisterFile } from '../registers';
import { Expressions, type Operand, coerce } from './expressions';
import { type Slot, type Type, Value, mask, slotValue } from './value';

export interface HelperContext {
  /** Only helper-owned slots, and parts that are no slot at all, may be touched. */
  readonly registers: RegisterFile;
  /** Virtual time in ns. Only for a helper that says `readsClock`. */
  readClock(): number;
}

/**
 * JavaScript for what is too rare or intricate for the IR. Operands and result are raw bits,
 * unsigned. If the instruction can still fault after the call, the call must be safe to repeat.
 */
export interface Helper {
  readonly result: Type;
  readonly readsClock?: boolean;
  run(context: HelperContext, ...operands: bigint[]): bigint;
}

export interface Write {
  readonly slot: Slot;
  readonly value: Value;
}

/** An effect of an instruction. Statements happen in order. */
export type Statement =
  | { kind: 'load'; result: Value; address: Value; size: number }
  | { kind: 'store'; value: Value; address: Value; size: number }
  /** Fixes the value of a helper-owned slot. */
  | { kind: 'read'; result: Value; slot: Slot }
  /** Abandons the instruction, whose writes never happen, and raises an exception. */
  | ({ kind: 'trap' } & ConditionalTrap)
  | { kind: 'call'; result: Value; helper: Helper; operands: Value[]; guard?: CallGuard }
  /** Completes the instruction with the writes made so far. */
  | {
      kind: 'jump';
      condition: Value;
      target: Value;
      writes: readonly Write[];
      badTarget?: ConditionalTrap;
    }
  | { kind: 'syscall'; next: number; writes: readonly Write[] };

export interface ConditionalTrap {
  readonly condition: Value;
  readonly vector: number;
  readonly code: Value;
}

/** What a tier knows of memory as an instruction starts. */
export interface Memory {
  /** What a load would give, if that is known and it could not fault. */
  recall(type: Type, address: Value, size: number): Value | undefined;
}

/** Makes a call conditional. */
export interface CallGuard {
  readonly condition: Value;
  readonly otherwise: Value;
}

/** The meaning of one instruction. */
export interface Lifted {
  readonly statements: readonly Statement[];
  /** What it writes if it goes on to the next instruction; `undefined` if it never does. */
  readonly writes: readonly Write[] | undefined;
  /** Whether it can go anywhere else, which ends its block. */
  readonly branches: boolean;
  readonly role: JumpRole | undefined;
}

/** Tells the JIT what a jump is for. A call is expected to return to the next instruction. */
export type JumpRole = 'call' | 'return';

/** What a tier knows of each slot's value as an instruction starts, by `offset / 8`. */
export type KnownSlots = (Value | undefined)[];

/**
 * What a front end describes instructions with. Writes to slots take effect only when the
 * instruction completes, so a fault anywhere in it leaves the registers as they were. Stores happen
 * at once, so an instruction must make all its loads first.
 */
export class Builder extends Expressions {
  private known: KnownSlots = [];
  private memory: Memory | undefined;
  private statements: Statement[] = [];
  private writes: Write[] = [];
  private branches = false;
  private finished = false;
  private role: JumpRole | undefined;

  begin(known: KnownSlots, memory?: Memory): void {
    this.memory = memory;
    this.known = known;
    this.statements = [];
    this.writes = [];
    this.branches = this.finished = false;
    this.role = undefined;
  }

  end(): Lifted {
    const { statements, branches, role } = this;
    return { statements, branches, role, writes: this.finished ? undefined : this.writes };
  }

  /** Sees the instruction's own earlier writes. */
  get(slot: Slot): Value {
    for (const write of this.writes) if (write.slot === slot) return write.value;
    if (!slot.helperOwned) return (this.known[slot.offset >> 3] ??= slotValue(slot));
    const result = resultValue(slot.type);
    this.append({ kind: 'read', result, slot });
    return result;
  }

  set(slot: Slot, operand: Operand): void {
    const write = { slot, value: coerce(operand, slot.type) };
    const index = this.writes.findIndex((earlier) => earlier.slot === slot);
    this.writes[index < 0 ? this.writes.length : index] = write;
  }

  /** An integer that is narrower in memory is extended with zeroes. */
  load(type: Type, operand: Operand, size = TYPE_BYTES[type]): Value {
    const address = coerce(operand, 'i64');
    const known = this.memory?.recall(type, address, size);
    if (known) return known;
    const result = resultValue(type, size);
    this.append({ kind: 'load', result, address, size });
    return result;
  }

  store(address: Operand, value: Value, size = TYPE_BYTES[value.type]): void {
    this.append({ kind: 'store', value, address: coerce(address, 'i64'), size });
  }

  trap(vector: number, code: Operand = 0): void {
    this.trapIf(coerce(1, 'i32'), vector, code);
  }

  trapIf(condition: Value, vector: number, code: Operand = 0): void {
    if (isFalse(condition)) return;
    this.append({ kind: 'trap', condition, vector, code: coerce(code, 'i32') });
    if (condition.isConstant) this.branches = this.finished = true;
  }

  /** A plain number is passed as an i64. */
  call(helper: Helper, ...operands: Operand[]): Value {
    return this.callHelper(helper, operands);
  }

  /** The helper's result if `condition` holds, which should be rare, and else `otherwise`. */
  callIf(condition: Value, otherwise: Value, helper: Helper, ...operands: Operand[]): Value {
    if (isFalse(condition)) return otherwise;
    const guard = { condition, otherwise: coerce(otherwise, helper.result) };
    return this.callHelper(helper, operands, condition.isConstant ? undefined : guard);
  }

  /** `badTarget` is a trap to take instead. It must depend only on the target, and spare any that has run. */
  jump(target: Operand, role?: JumpRole, badTarget?: ConditionalTrap): void {
    this.role = role;
    this.jumpIf(coerce(1, 'i32'), target, badTarget);
  }

  /** If it is not taken, the rest of the instruction goes on. */
  jumpIf(condition: Value, operand: Operand, trap?: ConditionalTrap): void {
    this.branches = true;
    if (isFalse(condition)) return;
    const [target, writes] = [coerce(operand, 'i64'), [...this.writes]];
    const badTarget = trap && !isFalse(trap.condition) ? trap : undefined;
    this.append({ kind: 'jump', condition, target, writes, badTarget });
    if (condition.isConstant) this.finished = true;
  }

  /** Completes the instruction and enters the supervisor, with pc at `next`. */
  syscall(next: number): void {
    this.append({ kind: 'syscall', next, writes: this.writes });
    this.branches = this.finished = true;
  }

  private callHelper(helper: Helper, operands: Operand[], guard?: CallGuard): Value {
    const result = resultValue(helper.result);
    const values = operands.map((value) =>
      typeof value === 'object' ? value : coerce(value, 'i64'),
    );
    this.append({ kind: 'call', result, helper, operands: values, guard });
    return result;
  }

  private append(statement: Statement): void {
    if (!this.finished) this.statements.push(statement);
  }
}

function isFalse(condition: Value): boolean {
  return coerce(condition, 'i32').isConstant && condition.bits === 0n;
}

function resultValue(type: Type, size = TYPE_BYTES[type]): Value {
  const value = new Value('result', type);
  value.bits = mask(8 * size);
  return value;
}
