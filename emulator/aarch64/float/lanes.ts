import type { Builder, Helper } from '../../ir/builder';
import { type Type, type Value, mask } from '../../ir/value';
import { readVector, replicate, scalarShape, writeScalar, writeVector } from '../operands';
import { FPCR, HOST_RANGE } from '../state';
import { FLUSH_TO_ZERO, underFpcr } from './control';
import type { LaneOperation, Setting } from './software';

/** A host result, and an i32 that is true if the result cannot be trusted. */
export interface Attempt {
  readonly value: Value;
  readonly doubt: Value;
}

/**
 * Floating-point expressions on `count` lanes of `bits` bits. One lane is an f32 or f64, and a test
 * of it is an i32. More are a vector, and a test is a mask. Two singles fill their vector twice, so
 * that the unused half raises no doubts of its own.
 */
export class FloatLanes {
  readonly isVector: boolean;
  readonly type: Type;
  private readonly prefix: string;

  constructor(
    readonly b: Builder,
    readonly bits: number,
    readonly count = 1,
  ) {
    this.isVector = count > 1;
    this.type = this.isVector ? 'v128' : (`f${bits}` as Type);
    this.prefix = this.isVector ? scalarShape(bits) : this.type;
  }

  read(register: number): Value {
    return this.fromVector(readVector(this.b, register));
  }

  fromVector(vector: Value): Value {
    if (!this.isVector) return this.b.lane(scalarShape(this.bits), vector, 0);
    return this.bits * this.count === 64 ? this.b.shuffle(vector, vector, [0, 0]) : vector;
  }

  write(register: number, value: Value): void {
    if (this.isVector) writeVector(this.b, register, value, this.bits * this.count);
    else writeScalar(this.b, register, value);
  }

  op(verb: string, ...operands: Value[]): Value {
    return this.b.op(`${this.prefix}.${verb}`, ...operands);
  }

  constant(value: number): Value {
    const bits =
      this.bits === 32
        ? BigInt(new Uint32Array(Float32Array.of(value).buffer)[0])
        : new BigUint64Array(Float64Array.of(value).buffer)[0];
    return this.b.constant(this.type, this.isVector ? replicate(bits, this.bits, 128) : bits);
  }

  /** Whether a test holds in any lane. */
  any(test: Value): Value {
    return this.isVector ? this.b.op('v128.any_true', test) : test;
  }

  /** Whether a test fails in any lane. */
  notAll(test: Value): Value {
    return this.b.isZero(this.isVector ? this.b.op('i32x4.all_true', test) : test);
  }

  /** The doubt about a result that may have been rounded or have overflowed: see control.ts. */
  tooLarge(value: Value): Value {
    return this.notAll(this.op('le', this.op('abs', value), this.limit('most')));
  }

  /** The doubt about a result that may also have underflowed. */
  outOfRange(value: Value): Value {
    const magnitude = this.op('abs', value);
    const notTiny = this.op('ge', magnitude, this.limit('least'));
    return this.notAll(this.b.and(notTiny, this.op('le', magnitude, this.limit('most'))));
  }

  /** The doubt about an operation that never rounds: an operand is a NaN, or may be flushed. */
  special(...operands: Value[]): Value {
    const { b } = this;
    const nan = operands.map((value) => this.op('ne', value, value)).reduce(b.or);
    return b.or(this.any(nan), b.and(b.get(FPCR), FLUSH_TO_ZERO));
  }

  /** The host's result unless it is in doubt, and else that of `operation` on each lane. */
  settle(
    { value, doubt }: Attempt,
    operation: LaneOperation,
    operands: readonly Value[],
    setting?: Partial<Setting>,
  ): Value {
    const whole = { from: this.bits, to: this.bits, ...setting };
    const helper = helperFor(operation, whole, this.count, value.type);
    return this.b.callIf(doubt, value, helper, ...operands);
  }

  /** For an operation that the host lacks. */
  inSoftware(
    operation: LaneOperation,
    operands: readonly Value[],
    setting?: Partial<Setting>,
    type = this.type,
  ): Value {
    const attempt = { value: this.b.constant(type, 0), doubt: this.b.constant('i32', 1) };
    return this.settle(attempt, operation, operands, setting);
  }

  private limit(end: 'least' | 'most'): Value {
    const limits = this.b.get(HOST_RANGE[this.bits][end]);
    return this.isVector ? limits : this.fromVector(limits);
  }
}

/** Helpers are numbered by identity, so each is made once. */
const helpers = new Map<LaneOperation, Map<string, Helper>>();

function helperFor(
  operation: LaneOperation,
  setting: Setting,
  lanes: number,
  result: Type,
): Helper {
  const variants = helpers.get(operation) ?? new Map<string, Helper>();
  const key = JSON.stringify([setting, lanes, result]);
  const helper: Helper = variants.get(key) ?? {
    result,
    run: ({ registers }, ...operands) =>
      underFpcr(registers, (context) => {
        const { from, to, rounding } = setting;
        if (rounding) context.rounding = rounding;
        let packed = 0n;
        for (let lane = 0; lane < lanes; lane++) {
          const parts = operands.map((bits) => (bits >> BigInt(lane * from)) & mask(from));
          packed |= operation(context, setting, parts) << BigInt(lane * to);
        }
        return packed;
      }),
  };
  helpers.set(operation, variants.set(key, helper));
  return helper;
}
