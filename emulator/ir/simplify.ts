import { EXTRACT_LANE, Op, type Operation, type Shape } from './operations';
import { type Value, constantValue, mask, operationValue } from './value';

type Fold = (a: bigint, b: bigint, width: number) => bigint | boolean;
const signed = BigInt.asIntN;

/** Integer operations on constants. `width` is that of the operands. */
const FOLDS: Readonly<Record<string, Fold | undefined>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  shl: (a, b, width) => a << (b % BigInt(width)),
  shr_u: (a, b, width) => a >> (b % BigInt(width)),
  shr_s: (a, b, width) => signed(width, a) >> (b % BigInt(width)),
  eqz: (a) => a === 0n,
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  lt_u: (a, b) => a < b,
  le_u: (a, b) => a <= b,
  lt_s: (a, b, width) => signed(width, a) < signed(width, b),
  le_s: (a, b, width) => signed(width, a) <= signed(width, b),
  wrap_i64: (a) => a,
  extend_i32_u: (a) => a,
  extend_i32_s: (a) => signed(32, a),
  extend8_s: (a) => signed(8, a),
  extend16_s: (a) => signed(16, a),
  extend32_s: (a) => signed(32, a),
};

const COMMUTATIVE = new Set(['add', 'mul', 'and', 'or', 'xor', 'eq', 'ne']);
const ZERO_IS_IDENTITY = new Set(['add', 'or', 'xor', 'shl', 'shr_u', 'shr_s', 'rotl', 'rotr']);
const COMPARISON = /^(eqz?|ne|[lg][te](_[su])?|any_true|all_true)$/;

/** The value of an operation, in the simplest form that a glance at its operands finds. */
export function simplify(operation: Operation, operands: readonly Value[]): Value {
  return rewrite(operation, operands) ?? operationValue(operation, operands);
}

function rewrite(operation: Operation, operands: readonly Value[]): Value | undefined {
  const { verb, result } = operation;
  const [a, b, c] = operands;
  if (verb === 'select') return a === b ? a : c.isConstant ? (c.bits ? a : b) : undefined;
  if (operation.lane !== undefined) return rewriteLane(operation, operands);
  if (verb.startsWith('reinterpret')) {
    return a.operation?.verb.startsWith('reinterpret') ? a.operands[0] : undefined;
  }
  if (a.type === 'v128') return verb === 'xor' && a === b ? constantValue(result, 0n) : undefined;
  if (a.type !== 'i32' && a.type !== 'i64') return undefined;

  if (a.isConstant && (b === undefined || b.isConstant)) {
    const folded = FOLDS[verb]?.(a.bits, b?.bits, a.width);
    return folded === undefined ? undefined : constantValue(result, BigInt(folded));
  }
  if (b === undefined) {
    const undoesExtension = verb === 'wrap_i64' && a.operation?.verb.startsWith('extend_i32');
    return undoesExtension ? a.operands[0] : undefined;
  }
  if (b.isConstant) return rewriteWithConstant(operation, a, b);
  if (a.isConstant && COMMUTATIVE.has(verb)) return simplify(operation, [b, a]);
  if (a === b && (verb === 'and' || verb === 'or')) return a;
  if (a === b && (verb === 'xor' || verb === 'sub')) return constantValue(result, 0n);
  return undefined;
}

function rewriteWithConstant(operation: Operation, a: Value, b: Value): Value | undefined {
  const { verb } = operation;
  const { type } = a;
  if (b.bits === 0n && ZERO_IS_IDENTITY.has(verb)) return a;
  if (verb === 'sub') return simplify(Op[`${type}.add`], [a, constantValue(type, -b.bits)]);
  if (verb === 'add' && a.operation === operation && a.operands[1].isConstant) {
    return simplify(operation, [a.operands[0], constantValue(type, a.operands[1].bits + b.bits)]);
  }
  if (verb === 'ne' && b.bits === 0n && type === 'i32') {
    const shifted = a.operation?.verb === 'shl' ? a.operands[0] : a;
    return possibleBits(shifted) === 1n ? shifted : undefined;
  }
  if (verb !== 'and') return undefined;

  const possible = possibleBits(a);
  if ((possible & b.bits) === 0n) return constantValue(type, 0n);
  if ((possible & b.bits) === possible) return a;
  // Reading back one field of a merge, such as a byte register, needs only that field.
  if (a.operation?.verb === 'or') {
    const [left, right] = a.operands;
    if ((possibleBits(left) & b.bits) === 0n) return simplify(operation, [right, b]);
    if ((possibleBits(right) & b.bits) === 0n) return simplify(operation, [left, b]);
  }
  return undefined;
}

/** A mask of the bits that can be set in an integer. */
function possibleBits(value: Value, depth = 6): bigint {
  if (value.kind === 'constant' || value.kind === 'result') return value.bits;
  const all = mask(value.width);
  if (value.operation === undefined || depth === 0) return all;
  const [a, b] = value.operands;
  const { verb } = value.operation;
  switch (verb) {
    case 'and':
      return possibleBits(a, depth - 1) & possibleBits(b, depth - 1);
    case 'or':
    case 'xor':
    case 'select':
      return possibleBits(a, depth - 1) | possibleBits(b, depth - 1);
    case 'extend_i32_u':
    case 'wrap_i64':
      return possibleBits(a, depth - 1) & mask(32);
    case 'shl':
    case 'shr_u':
      if (!b.isConstant) return all;
      return BigInt(FOLDS[verb]!(possibleBits(a, depth - 1), b.bits, a.width)) & all;
    default:
      return COMPARISON.test(verb) ? 1n : all;
  }
}

function shapeOf(operation: Operation): Shape {
  return operation.name.slice(0, 5) as Shape;
}

function laneBits(operation: Operation): number {
  return 128 / EXTRACT_LANE[shapeOf(operation)].length;
}

/** Looks through lane insertions, so that scalar floating point stays out of vectors. */
function rewriteLane(operation: Operation, operands: readonly Value[]): Value | undefined {
  const [vector, replacement] = operands;
  const bits = laneBits(operation);
  if (vector.isConstant && !replacement && operation.result[0] === 'i') {
    const lane = (vector.bits >> BigInt(bits * operation.lane!)) & mask(bits);
    return constantValue(operation.result, lane);
  }
  const inner = vector.operation;
  if (inner?.verb !== 'replace_lane' || laneBits(inner) !== bits) return undefined;
  const [before, inserted] = vector.operands;
  if (replacement) {
    return inner.lane === operation.lane ? simplify(operation, [before, replacement]) : undefined;
  }
  if (inner.lane !== operation.lane) return simplify(operation, [before]);
  if (bits < 32) return simplify(Op['i32.and'], [inserted, constantValue('i32', mask(bits))]);
  if (inserted.type === operation.result) return inserted;
  return simplify(Op[`${operation.result}.reinterpret_${inserted.type}`], [inserted]);
}
