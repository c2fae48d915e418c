import type { Rounding } from '../../float/format';
import type { Builder } from '../../ir/builder';
import type { Shape } from '../../ir/operations';
import type { Type, Value } from '../../ir/value';
import { FloatLanes } from './lanes';
import { integral } from './operations';
import * as software from './software';

/** How to read an integer, or a fixed-point number. */
export interface Fixed {
  readonly bits: number;
  readonly signed: boolean;
  readonly fractionBits: number;
}

/** WebAssembly has no conversions between vectors of doubles and of 64-bit integers. */
function byLane(b: Builder, name: string, from: Shape, to: Shape, vector: Value): Value {
  const [low, high] = [0, 1].map((lane) => b.op(name, b.lane(from, vector, lane)));
  return b.withLane(to, b.op(`${to}.splat`, low), 1, high);
}

function scaled(f: FloatLanes, value: Value, power: number): Value {
  return power === 0 ? value : f.op('mul', value, f.constant(2 ** power));
}

export function toFixed(f: FloatLanes, x: Value, fixed: Fixed, rounding: Rounding): Value {
  const { b } = f;
  const { bits, signed, fractionBits } = fixed;
  const exact = scaled(f, x, fractionBits);
  const whole = rounding === 'zero' ? exact : integral(f, exact, rounding);
  const suffix = signed ? 's' : 'u';
  const scalar = `i${bits}.trunc_sat_f${f.bits}_${suffix}`;
  const value = !f.isVector
    ? b.op(scalar, whole)
    : bits === 32
      ? b.op(`i32x4.trunc_sat_f32x4_${suffix}`, whole)
      : byLane(b, scalar, 'f64x2', 'i64x2', whole);

  const fits = signed
    ? f.op('lt', f.op('abs', whole), f.constant(2 ** (bits - 1)))
    : b.and(f.op('gt', whole, f.constant(-1)), f.op('lt', whole, f.constant(2 ** bits)));
  const doubt = b.or(f.notAll(fits), f.tooLarge(x));
  const setting = { to: bits, signed, fractionBits, rounding };
  return f.settle({ value, doubt }, software.toInteger, [x], setting);
}

export function fromFixed(f: FloatLanes, x: Value, { bits, signed, fractionBits }: Fixed): Value {
  const { b } = f;
  const suffix = signed ? 's' : 'u';
  const scalar = `f${f.bits}.convert_i${bits}_${suffix}`;
  const whole = !f.isVector
    ? b.op(scalar, x)
    : bits === 32
      ? b.op(`f32x4.convert_i32x4_${suffix}`, x)
      : byLane(b, scalar, 'i64x2', 'f64x2', x);
  const value = scaled(f, whole, -fractionBits);
  if (bits < f.bits) return value;
  const setting = { from: bits, signed, fractionBits };
  return f.settle({ value, doubt: f.tooLarge(value) }, software.fromFixed, [x], setting);
}

/** Changes the format of `count` lanes. A scalar half is an i32. */
export function convert(b: Builder, x: Value, from: number, to: number, count = 1): Value {
  const [source, target] = [from, to].map((bits) => new FloatLanes(b, bits, count));
  if (from === 16 || to === 16) {
    const type: Type = to === 16 && count === 1 ? 'i32' : target.type;
    return source.inSoftware(software.convert, [x], { to }, type);
  }
  if (to === 64) {
    const value = b.op(count === 1 ? 'f64.promote_f32' : 'f64x2.promote_low_f32x4', x);
    return source.settle({ value, doubt: target.special(value) }, software.convert, [x], { to });
  }
  const value = b.op(count === 1 ? 'f32.demote_f64' : 'f32x4.demote_f64x2_zero', x);
  const doubt = target.outOfRange(count === 1 ? value : target.fromVector(value));
  return source.settle({ value, doubt }, software.convert, [x], { to });
}
