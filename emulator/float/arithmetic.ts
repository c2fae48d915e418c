import {
  type FloatContext,
  FloatFlag,
  type Real,
  bitLength,
  defaultNan,
  finite,
  fromInteger,
  infinity,
  negate,
  roundToUnit,
  zero,
} from './format';

/**
 * Arithmetic on numbers that are not NaNs; each architecture has its own rules for those. Results
 * are exact, or close enough that `pack` rounds them correctly. A fused multiply-add is `add` of
 * `multiply`. An invalid operation gives a positive default NaN.
 */

/** Bits computed of a quotient or root, before a last one that says whether more would follow. */
const WORKING_BITS = 70;

export function invalid(context: FloatContext): Real {
  context.flags |= FloatFlag.INVALID;
  return defaultNan(false);
}

export function add(a: Real, b: Real, context: FloatContext): Real {
  if (a.kind === 'infinity') {
    return b.kind === 'infinity' && a.negative !== b.negative ? invalid(context) : a;
  }
  if (b.kind === 'infinity') return b;
  const exponent = Math.min(a.exponent, b.exponent);
  const sum = scaled(a, exponent) + scaled(b, exponent);
  if (sum !== 0n) return fromInteger(sum, exponent);
  return zero(a.negative === b.negative ? a.negative : context.rounding === 'down');
}

export function subtract(a: Real, b: Real, context: FloatContext): Real {
  return add(a, negate(b), context);
}

export function multiply(a: Real, b: Real, context: FloatContext): Real {
  const negative = a.negative !== b.negative;
  if (a.kind === 'infinity' || b.kind === 'infinity') {
    return a.kind === 'zero' || b.kind === 'zero' ? invalid(context) : infinity(negative);
  }
  return finite(negative, a.significand * b.significand, a.exponent + b.exponent);
}

export function divide(a: Real, b: Real, context: FloatContext): Real {
  const negative = a.negative !== b.negative;
  if (a.kind === b.kind && a.kind !== 'finite') return invalid(context);
  if (a.kind === 'zero' || b.kind === 'infinity') return zero(negative);
  if (a.kind === 'infinity') return infinity(negative);
  if (b.kind === 'zero') {
    context.flags |= FloatFlag.DIVIDE_BY_ZERO;
    return infinity(negative);
  }
  const shift = WORKING_BITS + bitLength(b.significand);
  const dividend = a.significand << BigInt(shift);
  const quotient = dividend / b.significand;
  const sticky = BigInt(quotient * b.significand !== dividend);
  return finite(negative, (quotient << 1n) | sticky, a.exponent - b.exponent - shift - 1);
}

export function squareRoot(a: Real, context: FloatContext): Real {
  if (a.kind === 'zero') return a;
  if (a.negative) return invalid(context);
  if (a.kind === 'infinity') return a;
  const shift = 2 * WORKING_BITS + (a.exponent & 1);
  const square = a.significand << BigInt(shift);
  let root = BigInt(Math.ceil(Math.sqrt(Number(square)) * (1 + 2 ** -40)));
  while (root * root > square) root = (root + square / root) >> 1n;
  const sticky = BigInt(root * root !== square);
  return finite(false, (root << 1n) | sticky, (a.exponent - shift) / 2 - 1);
}

/** Negative, zero or positive, as `a` is less than, equal to or greater than `b`. */
export function compare(a: Real, b: Real): number {
  const difference = subtract(a, b, { rounding: 'nearest', flags: 0 });
  if (difference.kind === 'zero' || difference.kind === 'nan') return 0;
  return difference.negative ? -1 : 1;
}

/** Raises inexact if it changes the value. */
export function roundToIntegral(a: Real, context: FloatContext): Real {
  if (a.kind !== 'finite' || a.exponent >= 0) return a;
  const { magnitude, inexact } = roundToUnit(a, 0, context);
  if (inexact) context.flags |= FloatFlag.INEXACT;
  return finite(a.negative, magnitude, 0);
}

/** Rounds to an integer. If that is not in [`least`, `most`], raises invalid and has no result. */
export function toInteger(
  a: Real,
  least: bigint,
  most: bigint,
  context: FloatContext,
): bigint | undefined {
  if (a.kind === 'zero' || a.kind === 'finite') {
    const { magnitude, inexact } = roundToUnit(a, 0, context);
    const integer = a.negative ? -magnitude : magnitude;
    if (integer >= least && integer <= most) {
      if (inexact) context.flags |= FloatFlag.INEXACT;
      return integer;
    }
  }
  context.flags |= FloatFlag.INVALID;
  return undefined;
}

/** A finite number as a signed multiple of 2^`exponent`, which is at most its own exponent. */
export function scaled(value: Real, exponent: number): bigint {
  const magnitude = value.significand << BigInt(value.exponent - exponent);
  return value.negative ? -magnitude : magnitude;
}
