import { type Value, mask } from '../../ir/value';
import type { Lanes } from './lanes';
import type { Binary, Unary } from './layouts';

/** Operations that clamp their results, and set FPSR.QC when they do. */

/** `wrapped`, but where `overflow` is set, the end of the range on the side of `toward`. */
export function saturate(v: Lanes, wrapped: Value, overflow: Value, toward: Value): Value {
  v.noteSaturation(overflow);
  if (!v.signed) return v.b.or(wrapped, overflow);
  return v.choose(overflow, v.b.xor(v.isNegative(toward), v.constant(mask(v.bits - 1))), wrapped);
}

function onHost(v: Lanes, verb: 'add' | 'sub', x: Value, y: Value): Value {
  const result = v.signedOp(`${verb}_sat`, x, y);
  v.noteSaturation(v.b.xor(result, v.op(verb, x, y)));
  return result;
}

export const saturatingAdd: Binary = (v, x, y) => {
  if (v.bits <= 16) return onHost(v, 'add', x, y);
  const { b } = v;
  const sum = v.add(x, y);
  const overflow = v.signed
    ? v.isNegative(b.and(b.xor(x, sum), b.xor(y, sum)))
    : v.compare('gt', x, sum);
  return saturate(v, sum, overflow, x);
};

export const saturatingSubtract: Binary = (v, x, y) => {
  if (v.bits <= 16) return onHost(v, 'sub', x, y);
  const { b } = v;
  const difference = v.sub(x, y);
  if (v.signed) {
    return saturate(v, difference, v.isNegative(b.and(b.xor(x, y), b.xor(x, difference))), x);
  }
  const borrow = v.compare('gt', y, x);
  v.noteSaturation(borrow);
  return b.op('v128.andnot', difference, borrow);
};

/** Adds `y`, which has the other signedness. Flipping the sign bit of `x` gives it that too. */
export const saturatingAddMixed: Binary = (v, x, y) => {
  const other = v.as(v.signed ? 'unsigned' : 'signed');
  return v.b.xor(saturatingAdd(other, v.b.xor(x, v.signBit), y), v.signBit);
};

/** `abs` or `neg`, which overflow only for the least number. */
export function saturatingSign(verb: 'abs' | 'neg'): Unary {
  return (v, x) => {
    const overflow = v.op('eq', x, v.signBit);
    v.noteSaturation(overflow);
    return v.b.xor(v.op(verb, x), overflow);
  };
}

/** Makes signed lanes unsigned. */
export const clampNegative: Unary = (v, x) => {
  const negative = v.isNegative(x);
  v.noteSaturation(negative);
  return v.b.op('v128.andnot', x, negative);
};

/** Clamps wide lanes to the range of `v`'s, and leaves them wide. */
export const clampToNarrow: Unary = (v, x) => {
  const { wide, bits } = v;
  const most = wide.constant(mask(v.signed ? bits - 1 : bits));
  const least = v.b.not(most);
  const lesser = (a: Value, b: Value): Value =>
    wide.bits < 64 ? wide.signedOp('min', a, b) : wide.choose(wide.compare('gt', a, b), b, a);
  const greater = (a: Value, b: Value): Value =>
    wide.bits < 64 ? wide.signedOp('max', a, b) : wide.choose(wide.compare('gt', a, b), a, b);
  const clamped = v.signed ? greater(lesser(x, most), least) : lesser(x, most);
  wide.noteSaturation(v.b.xor(clamped, x));
  return clamped;
};

/** The high half of twice the product. Only the square of the least number overflows. */
export function doublingMultiplyHigh(rounds: boolean): Binary {
  return (v, x, y) => {
    const { b, wide, bits } = v;
    const half = wide.constant(rounds ? 1n << BigInt(bits - 2) : 0);
    const [low, high] = [false, true].map((upper) =>
      wide.op('shr_u', wide.add(v.multiplyLong(x, y, upper), half), bits - 1),
    );
    const overflow = b.and(v.op('eq', x, v.signBit), v.op('eq', y, v.signBit));
    v.noteSaturation(overflow);
    return b.xor(v.narrow(low, high), overflow);
  };
}
