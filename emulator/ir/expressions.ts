import { EXTRACT_LANE, Op, type Operation, REPLACE_LANE, SHUFFLE, type Shape } from './operations';
import { simplify } from './simplify';
import { type Routine, type Type, Value, constantValue, mask } from './value';

/** A number stands for a constant of whatever type is needed. For a float it gives the bits. */
export type Operand = Value | number | bigint;

type Binary = (a: Value, b: Operand) => Value;

/** An operation that takes its type from its first operand. */
function binary(verb: string): Binary {
  const types = ['i32', 'i64', 'f32', 'f64', 'v128'];
  const byType = Object.fromEntries(types.map((type) => [type, Op[`${type}.${verb}`]]));
  return (a, b) => apply(byType[a.type] ?? named(`${a.type}.${verb}`), [a, b]);
}

const BINARY = {
  add: binary('add'),
  sub: binary('sub'),
  mul: binary('mul'),
  and: binary('and'),
  or: binary('or'),
  xor: binary('xor'),
  shl: binary('shl'),
  shrU: binary('shr_u'),
  shrS: binary('shr_s'),
  eq: binary('eq'),
  ne: binary('ne'),
  ltU: binary('lt_u'),
  ltS: binary('lt_s'),
  leU: binary('le_u'),
  leS: binary('le_s'),
};

/**
 * Builds pure expressions. Shift counts are taken modulo the width, and a condition is an i32 that
 * is true when it is not zero. Division by zero, or of the least integer by -1, must not be built
 * without a trap before it or a divisor that has been made safe.
 */
export class Expressions {
  readonly add = BINARY.add;
  readonly sub = BINARY.sub;
  readonly mul = BINARY.mul;
  readonly and = BINARY.and;
  readonly or = BINARY.or;
  readonly xor = BINARY.xor;
  readonly shl = BINARY.shl;
  readonly shrU = BINARY.shrU;
  readonly shrS = BINARY.shrS;
  readonly eq = BINARY.eq;
  readonly ne = BINARY.ne;
  readonly ltU = BINARY.ltU;
  readonly ltS = BINARY.ltS;
  readonly leU = BINARY.leU;
  readonly leS = BINARY.leS;

  constructor(private readonly inlineRoutines: boolean) {}

  constant(type: Type, bits: number | bigint): Value {
    return coerce(bits, type);
  }

  /** Any operation, by its WebAssembly name, such as `i16x8.add_sat_s`. */
  op(name: string, ...operands: Operand[]): Value {
    return apply(named(name), operands);
  }

  not(value: Value): Value {
    return value.type === 'v128' ? this.op('v128.not', value) : this.xor(value, -1);
  }

  neg(value: Value): Value {
    return this.sub(coerce(0, value.type), value);
  }

  /** Also the negation of a condition. */
  isZero(value: Value): Value {
    return apply(value.type === 'i32' ? Op['i32.eqz'] : Op['i64.eqz'], [value]);
  }

  /** One bit of an integer, as an i32. */
  bit(value: Value, position: Operand): Value {
    return this.and(this.toI32(this.shrU(value, position)), 1);
  }

  /** Both sides are computed. */
  select(condition: Value, whenTrue: Value, whenFalse: Operand): Value {
    return this.op(`${whenTrue.type}.select`, whenTrue, whenFalse, condition);
  }

  toI32(value: Value): Value {
    return value.type === 'i32' ? value : apply(Op['i32.wrap_i64'], [value]);
  }

  /** Extends with zeroes. */
  toI64(value: Value): Value {
    return value.type === 'i64' ? value : apply(Op['i64.extend_i32_u'], [value]);
  }

  /** Wraps, or extends with zeroes. */
  toType(value: Value, type: Type): Value {
    return type === 'i32' ? this.toI32(value) : this.toI64(value);
  }

  /** Keeps the low `bits` bits. */
  truncate(value: Value, bits: number): Value {
    return bits >= value.width ? value : this.and(value, mask(bits));
  }

  /** Copies bit `bits - 1` upwards through `type`, for `bits` of 8, 16, 32 or 64. */
  signExtend(value: Value, bits: number, type = value.type): Value {
    if (bits === 64) return value;
    const low = this.toI32(value);
    const word = bits === 32 ? low : this.op(`i32.extend${bits}_s`, low);
    return type === 'i32' ? word : apply(Op['i64.extend_i32_s'], [word]);
  }

  /** The same bits as an integer if they are a float, and as a float if they are an integer. */
  reinterpret(value: Value): Value {
    const other = `${value.type[0] === 'i' ? 'f' : 'i'}${value.width}`;
    return this.op(`${other}.reinterpret_${value.type}`, value);
  }

  /** Narrow lanes come zero-extended. */
  lane(shape: Shape, vector: Value, lane: number): Value {
    return apply(EXTRACT_LANE[shape][lane], [vector]);
  }

  withLane(shape: Shape, vector: Operand, lane: number, value: Operand): Value {
    return apply(REPLACE_LANE[shape][lane], [vector, value]);
  }

  /** Picks lanes of `a`, then of `b`, numbered through both. Their count sets their size. */
  shuffle(a: Operand, b: Operand, lanes: readonly number[]): Value {
    const size = 16 / lanes.length;
    let selector = 0n;
    for (let byte = 15; byte >= 0; byte--) {
      selector = (selector << 8n) | BigInt(lanes[Math.floor(byte / size)] * size + (byte % size));
    }
    return apply(SHUFFLE, [a, b, selector]);
  }

  invoke(routine: Routine, ...operands: Operand[]): Value {
    const values = operands.map((operand, index) => coerce(operand, routine.parameters[index]));
    if (this.inlineRoutines) return routine.body(this, ...values);
    const value = new Value('routine', routine.result);
    value.routine = routine;
    value.operands = values;
    return value;
  }
}

export function coerce(operand: Operand, type: Type): Value {
  if (typeof operand === 'object') {
    if (operand.type !== type) throw new TypeError(`IR: expected ${type}, got ${operand.type}`);
    return operand;
  }
  if (type === 'f32') return apply(Op['f32.reinterpret_i32'], [operand]);
  if (type === 'f64') return apply(Op['f64.reinterpret_i64'], [operand]);
  return constantValue(type, BigInt(operand));
}

function named(name: string): Operation {
  if (!(name in Op)) throw new TypeError(`IR: there is no operation ${name}`);
  return Op[name];
}

function apply(operation: Operation, operands: Operand[]): Value {
  const { parameters } = operation;
  for (let index = 0; index < parameters.length; index++) {
    operands[index] = coerce(operands[index], parameters[index]);
  }
  return simplify(operation, operands as Value[]);
}
