/** C's operators on numbers and pointers, with its conversions. */

import { INT, LONG, standardInteger } from '../values/builtin-types';
import { ValueError } from '../values/errors';
import { BitFieldStorage } from '../values/storage';
import { typeName } from '../values/type-names';
import { bare, type FloatType, type IntegerType, type Type } from '../values/types';
import { loadScalar, requireSize, scalarValue, type Scalar, type Value } from '../values/value';

/** A scalar that has been read. */
export interface Operand {
  scalar: Scalar;
  type: Type;
}

const COMPARISONS: Partial<Record<string, (a: Scalar, b: Scalar) => boolean>> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
  '<=': (a, b) => a <= b,
  '>=': (a, b) => a >= b,
};

const INTEGER_OPERATORS: Partial<Record<string, (a: bigint, b: bigint) => bigint>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
};

const FLOAT_OPERATORS: Partial<Record<string, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
};

export const truthValue = (holds: boolean): Value => scalarValue(BigInt(holds), INT);

export const isPointer = (type: Type): boolean => bare(type).kind === 'pointer';

/** The type that a value has as an operand: anything narrower than `int` becomes one. */
export function promote({ type, storage }: Value): Type {
  const plain = bare(type);
  if (plain.kind !== 'integer' && plain.kind !== 'enum') return type;
  const bits = storage instanceof BitFieldStorage ? storage.bitSize : plain.size * 8;
  // An enumeration constant is an int, whichever type the compiler stores its enum as.
  const isConstant = plain.kind === 'enum' && plain.size === 4 && !storage.writable;
  if (bits < 32 || (isConstant && plain.enumerators.every(({ value }) => value < 1n << 31n))) {
    return INT;
  }
  return standardInteger(plain.size > 8 ? 16 : plain.size > 4 ? 8 : 4, plain.signed);
}

/** The usual arithmetic conversions, for promoted types. Undefined unless both are numbers. */
export function commonType(first: Type, second: Type): IntegerType | FloatType | undefined {
  const [a, b] = [bare(first), bare(second)];
  if (
    (a.kind !== 'integer' && a.kind !== 'float') ||
    (b.kind !== 'integer' && b.kind !== 'float')
  ) {
    return undefined;
  }
  if (a.kind !== b.kind) return a.kind === 'float' ? a : b;
  if (a.size !== b.size) return a.size > b.size ? a : b;
  return a.kind === 'integer' && a.signed ? b : a;
}

const mismatch = (operator: string, ...operands: Operand[]): ValueError =>
  new ValueError(
    `'${operator}' does not apply to ${operands.map(({ type }) => typeName(type)).join(' and ')}`,
  );

export function applyUnary(operator: string, operand: Operand): Value {
  const { scalar, type } = operand;
  if (operator === '!') return truthValue(Number(scalar) === 0);
  if (isPointer(type)) throw mismatch(operator, operand);
  if (operator !== '~') return scalarValue(operator === '-' ? -scalar : scalar, type);
  if (typeof scalar === 'number') throw mismatch(operator, operand);
  return scalarValue(~scalar, type);
}

export function applyBinary(operator: string, left: Operand, right: Operand): Value {
  const common = commonType(left.type, right.type);
  if (!common) return applyToPointer(operator, left, right);
  const isShift = (operator === '<<' || operator === '>>') && common.kind === 'integer';
  const type = isShift ? left.type : common;
  const convert = ({ scalar }: Operand): Scalar => loadScalar(scalarValue(scalar, type));
  const [a, b] = [convert(left), isShift ? right.scalar : convert(right)];

  const compare = COMPARISONS[operator];
  if (compare) return truthValue(compare(a, b));
  if (typeof a === 'number' || typeof b === 'number') {
    const compute = FLOAT_OPERATORS[operator];
    if (!compute) throw mismatch(operator, left, right);
    return scalarValue(compute(Number(a), Number(b)), type);
  }
  const compute = INTEGER_OPERATORS[operator];
  if (!compute) throw mismatch(operator, left, right);
  if (b === 0n && (operator === '/' || operator === '%')) throw new ValueError('division by zero');
  if (isShift && (b < 0n || b >= requireSize(type) * 8)) {
    throw new ValueError(`cannot shift ${typeName(type)} by ${b} bits`);
  }
  return scalarValue(compute(a, b), type);
}

function applyToPointer(operator: string, left: Operand, right: Operand): Value {
  const [a, b] = [left.scalar, right.scalar];
  if (typeof a === 'number' || typeof b === 'number') throw mismatch(operator, left, right);
  const compare = COMPARISONS[operator];
  if (compare) return truthValue(compare(BigInt.asUintN(64, a), BigInt.asUintN(64, b)));
  const pointer = bare(left.type);
  if (pointer.kind !== 'pointer') {
    if (operator === '+') return applyToPointer(operator, right, left);
    throw mismatch(operator, left, right);
  }
  const isDifference = isPointer(right.type);
  if (operator !== '-' && (operator !== '+' || isDifference)) throw mismatch(operator, left, right);
  const stride = BigInt(requireSize(pointer.target));
  if (isDifference) return scalarValue(BigInt.asIntN(64, a - b) / (stride || 1n), LONG);
  return scalarValue(operator === '+' ? a + b * stride : a - b * stride, left.type);
}
