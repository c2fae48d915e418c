import { TYPE_BYTES, type Type } from '../wasm/code';
import type { Expressions } from './expressions';
import type { Operation } from './operations';

export type { Type };

/** A field of the register file. A scalar takes 8 bytes, even an i32, and a vector 16. */
export interface Slot {
  readonly offset: number;
  readonly type: 'i32' | 'i64' | 'v128';
  /** Helpers may write it. The IR may only read it. */
  readonly helperOwned: boolean;
}

export function slot(offset: number, type: Slot['type'], { helperOwned = false } = {}): Slot {
  return { offset, type, helperOwned };
}

/**
 * A pure function written in the IR. The interpreter runs it as one operation; the JIT inlines it.
 * It must be listed in its front end's `routines`.
 */
export interface Routine {
  readonly parameters: readonly Type[];
  readonly result: Type;
  body(b: Expressions, ...operands: Value[]): Value;
}

/** `result` is the outcome of a statement, and `slot` is a slot as it was before the code ran. */
export type ValueKind = 'constant' | 'slot' | 'result' | 'operation' | 'routine';

const NO_OPERANDS: readonly Value[] = [];
export const NOWHERE = -1;

/** An immutable node of an expression. A tier computes it when it is first needed, if ever. */
export class Value {
  operation: Operation | undefined = undefined;
  routine: Routine | undefined = undefined;
  slot: Slot | undefined = undefined;
  operands = NO_OPERANDS;
  /** A constant's value, unsigned. For a result, the bits that can be set. */
  bits = 0n;
  /** For the tier's own use: where the computed value is held, and how many users it has. */
  location = NOWHERE;
  uses = 0;

  constructor(
    readonly kind: ValueKind,
    readonly type: Type,
  ) {}

  get isConstant(): boolean {
    return this.kind === 'constant';
  }

  /** The width of the type in bits. */
  get width(): number {
    return TYPE_BYTES[this.type] * 8;
  }
}

export function constantValue(type: Type, bits: bigint): Value {
  const value = new Value('constant', type);
  value.bits = BigInt.asUintN(value.width, bits);
  return value;
}

export function slotValue(source: Slot): Value {
  const value = new Value('slot', source.type);
  value.slot = source;
  return value;
}

export function operationValue(operation: Operation, operands: readonly Value[]): Value {
  const value = new Value('operation', operation.result);
  value.operation = operation;
  value.operands = operands;
  return value;
}

const MASKS = Array.from({ length: 129 }, (_, bits) => (1n << BigInt(bits)) - 1n);

/** `bits` one bits. */
export function mask(bits: number): bigint {
  return MASKS[bits];
}

/** Splits an address into a base and a constant that fits in an i32. */
export function splitOffset(address: Value): [base: Value, offset: number] {
  if (address.operation?.verb === 'add' && address.operands[1].isConstant) {
    const offset = Number(BigInt.asIntN(64, address.operands[1].bits));
    if (Math.abs(offset) < 2 ** 30) return [address.operands[0], offset];
  }
  return [address, 0];
}
