/** The arithmetic of DWARF expressions. */

import { FormatError } from '../damage';

/** The expression is sound, but what it needs is no longer anywhere. */
export class UnavailableError extends Error {}

export interface OperandType {
  bits: number;
  /** A generic value is an address-sized integer, signed or not according to the operator. */
  kind: 'generic' | 'signed' | 'unsigned' | 'float';
}

export interface Operand {
  /** The unsigned bit pattern. */
  value: bigint;
  type: OperandType;
}

export const GENERIC: OperandType = { bits: 64, kind: 'generic' };

export function operand(value: bigint | number, type = GENERIC): Operand {
  return { value: BigInt.asUintN(type.bits, BigInt(value)), type };
}

/** The operand as a number, taking a generic one as signed. */
function signedValue({ value, type }: Operand): bigint {
  if (type.kind === 'float') throw new UnavailableError();
  return type.kind === 'unsigned' ? value : BigInt.asIntN(type.bits, value);
}

function divisor(value: bigint): bigint {
  if (value === 0n) throw new FormatError('division by zero');
  return value;
}

const shiftCount = ({ value }: Operand): bigint => (value < 128n ? value : 128n);

export function convert(from: Operand, type: OperandType): Operand {
  if (type.kind === 'float') throw new UnavailableError();
  return operand(from.type.kind === 'generic' ? from.value : signedValue(from), type);
}

type Unary = (a: Operand) => Operand;
type Binary = (a: Operand, b: Operand) => Operand;

const unary =
  (compute: (a: bigint) => bigint): Unary =>
  (a) =>
    operand(compute(signedValue(a)), a.type);

const arithmetic =
  (compute: (a: bigint, b: bigint) => bigint): Binary =>
  (a, b) =>
    operand(compute(signedValue(a), signedValue(b)), a.type);

const comparison =
  (holds: (a: bigint, b: bigint) => boolean): Binary =>
  (a, b) =>
    operand(holds(signedValue(a), signedValue(b)) ? 1 : 0);

export const UNARY_OPERATORS: Partial<Record<number, Unary>> = {
  0x19: unary((a) => (a < 0n ? -a : a)),
  0x1f: unary((a) => -a),
  0x20: unary((a) => ~a),
};

export const BINARY_OPERATORS: Partial<Record<number, Binary>> = {
  0x1a: arithmetic((a, b) => a & b),
  0x1b: arithmetic((a, b) => a / divisor(b)),
  0x1c: arithmetic((a, b) => a - b),
  // Unlike division, the remainder of generic values is unsigned.
  0x1d: (a, b) =>
    a.type.kind === 'generic'
      ? operand(a.value % divisor(b.value))
      : operand(signedValue(a) % divisor(signedValue(b)), a.type),
  0x1e: arithmetic((a, b) => a * b),
  0x21: arithmetic((a, b) => a | b),
  0x22: arithmetic((a, b) => a + b),
  0x24: (a, b) => operand(a.value << shiftCount(b), a.type),
  0x25: (a, b) => operand(a.value >> shiftCount(b), a.type),
  0x26: (a, b) => operand(BigInt.asIntN(a.type.bits, a.value) >> shiftCount(b), a.type),
  0x27: arithmetic((a, b) => a ^ b),
  0x29: comparison((a, b) => a === b),
  0x2a: comparison((a, b) => a >= b),
  0x2b: comparison((a, b) => a > b),
  0x2c: comparison((a, b) => a <= b),
  0x2d: comparison((a, b) => a < b),
  0x2e: comparison((a, b) => a !== b),
};
