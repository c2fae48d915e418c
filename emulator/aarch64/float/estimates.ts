import { divide, invalid } from '../../float/arithmetic';
import { type Real, bitLength, finite, fromInteger, pack } from '../../float/format';
import { mask } from '../../ir/value';
import { FORMATS, type LaneOperation, arithmetic, input, propagateNan } from './software';

/** The estimates of 1/x and 1/√x, whose every bit the architecture defines. */

const ONE = fromInteger(1n);

/** From [0.5, 1) in units of 1/512 to [1, 2) in units of 1/256. */
function reciprocalOf(scaled: number): bigint {
  return BigInt((Math.floor(2 ** 19 / (2 * scaled + 1)) + 1) >> 1);
}

/** From [0.25, 1) in units of 1/512 to [1, 2) in units of 1/256. */
function reciprocalRootOf(scaled: number): bigint {
  const midpoint = scaled < 256 ? 2 * scaled + 1 : 2 * (scaled | 1);
  return BigInt(Math.ceil(Math.sqrt(2 ** 28 / midpoint)) >> 1);
}

/** The least e for which the magnitude is below 2^e. */
function magnitudeOf({ significand, exponent }: Real): number {
  return exponent + bitLength(significand);
}

/** The magnitude over 2^`power`, in units of 1/512. */
function nineBits({ significand, exponent }: Real, power: number): number {
  return Number(significand << BigInt(exponent - power + 9));
}

export const reciprocal = arithmetic((context, x) => {
  if (x.kind !== 'finite') return divide(ONE, x, context);
  const power = magnitudeOf(x);
  return finite(x.negative, reciprocalOf(nineBits(x, power)), -8 - power);
});

export const reciprocalRoot = arithmetic((context, x) => {
  if (x.negative && x.kind !== 'zero') return invalid(context);
  if (x.kind !== 'finite') return divide(ONE, x, context);
  const half = Math.ceil(magnitudeOf(x) / 2);
  return finite(false, reciprocalRootOf(nineBits(x, 2 * half)), -8 - half);
});

export const unsignedReciprocal: LaneOperation = (_context, _setting, [bits]) =>
  bits < 1n << 31n ? mask(32) : reciprocalOf(Number(bits >> 23n)) << 23n;

export const unsignedReciprocalRoot: LaneOperation = (_context, _setting, [bits]) =>
  bits < 1n << 30n ? mask(32) : reciprocalRootOf(Number(bits >> 23n)) << 23n;

/** Inverts the exponent's bits, and clears the fraction. */
export const reciprocalExponent: LaneOperation = (context, { from }, [bits]) => {
  const format = FORMATS[from];
  const nan = propagateNan(context, [input(context, from, bits)]);
  if (nan) return pack(format, nan, context);
  const [shift, ones] = [BigInt(format.precision - 1), mask(format.exponentBits)];
  const exponent = (bits >> shift) & ones;
  return (bits & ~mask(from - 1)) | ((ones ^ (exponent || 1n)) << shift);
};
