import { invalid, scaled, toInteger } from '../../float/arithmetic';
import {
  type FloatContext,
  FloatFlag,
  type Real,
  bitLength,
  finite,
  fromInteger,
  infinity,
  roundToUnit,
  zero,
} from '../../float/format';
import { ALL_CODES, Code, INDEFINITE, type X87, decodeExtended, isUnsupported } from './unit';

/** The x87 operations that IEEE arithmetic does not supply. */

const SIGN_BIT = 1n << 79n;
/** A scale beyond this overflows or underflows whatever the operand. */
const LARGEST_SCALE = 1n << 16n;

function exponentOf(value: Real): number {
  return value.exponent + bitLength(value.significand) - 1;
}

export function scale(value: Real, by: Real, context: FloatContext): Real {
  if (by.kind === 'infinity') {
    if (value.kind === (by.negative ? 'infinity' : 'zero')) return invalid(context);
    return value.kind === 'finite' ? (by.negative ? zero : infinity)(value.negative) : value;
  }
  if (value.kind !== 'finite') return value;
  const power = toInteger(by, -LARGEST_SCALE, LARGEST_SCALE, { rounding: 'zero', flags: 0 });
  const clamped = power ?? (by.negative ? -LARGEST_SCALE : LARGEST_SCALE);
  return finite(value.negative, value.significand, value.exponent + Number(clamped));
}

/** `fprem` and `fprem1`. The reduction is always complete, so C2 is clear. */
export function remainder(unit: X87, rounding: 'zero' | 'nearest'): void {
  const [a, b] = [unit.value(0), unit.value(1)];
  let quotient = 0n;
  const result = unit.calculate([a, b], (context) => {
    if (a.kind === 'infinity' || b.kind === 'zero') return invalid(context);
    if (a.kind === 'zero' || b.kind === 'infinity') return a;
    const exponent = Math.min(a.exponent, b.exponent);
    const [dividend, divisor] = [a, b].map((x) => scaled({ ...x, negative: false }, exponent));
    const quarters = ((2n * dividend) / divisor) * 2n + BigInt((2n * dividend) % divisor !== 0n);
    quotient = roundToUnit(finite(false, quarters, -2), 0, { rounding, flags: 0 }).magnitude;
    const rest = dividend - quotient * divisor;
    return rest === 0n ? zero(a.negative) : fromInteger(a.negative ? -rest : rest, exponent);
  });
  unit.set(0, unit.encode(result));
  const bit = (position: bigint, code: number): number => ((quotient >> position) & 1n ? code : 0);
  const codes = bit(2n, Code.C0) | bit(1n, Code.C3) | bit(0n, Code.C1);
  unit.setCodes(result.kind === 'nan' ? Code.C1 | Code.C2 : ALL_CODES, codes);
}

/** `fxtract`: the exponent replaces st0, and the significand is pushed. */
export function extract(unit: X87): void {
  if (!unit.isEmpty(0) && unit.isFull) unit.set(0, INDEFINITE);
  const operand = unit.value(0);
  const exponent = unit.calculate([operand], (context) => {
    if (operand.kind === 'finite') return fromInteger(BigInt(exponentOf(operand)));
    if (operand.kind === 'zero') context.flags |= FloatFlag.DIVIDE_BY_ZERO;
    return infinity(operand.kind === 'zero');
  });
  const significand =
    operand.kind === 'finite'
      ? finite(operand.negative, operand.significand, operand.exponent - exponentOf(operand))
      : operand;
  unit.set(0, unit.encode(exponent));
  unit.push(unit.encode(operand.kind === 'nan' ? exponent : significand));
}

/** `fxam` */
export function examine(unit: X87): void {
  const bits = unit.raw(0);
  const { kind, denormal } = decodeExtended(bits);
  const classes = {
    nan: isUnsupported(bits) ? 0 : Code.C0,
    finite: denormal ? Code.C3 | Code.C2 : Code.C2,
    infinity: Code.C2 | Code.C0,
    zero: Code.C3,
  };
  const sign = bits & SIGN_BIT ? Code.C1 : 0;
  unit.setCodes(ALL_CODES, sign | (unit.isEmpty(0) ? Code.C3 | Code.C0 : classes[kind]));
}

/** `fchs` and `fabs`, which touch only the sign, even of a NaN. */
export function changeSign(unit: X87, negates: boolean): void {
  const bits = unit.get(0);
  unit.set(0, unit.isEmpty(0) ? bits : negates ? bits ^ SIGN_BIT : bits & ~SIGN_BIT);
}

/** The constants that can be loaded, with enough bits to round in any direction. */
export const CONSTANTS: Record<string, Real> = {
  Fldz: zero(false),
  Fld1: fromInteger(1n),
  Fldpi: fromInteger(0xc90fdaa2_2168c234_c4c6n, -78),
  Fldl2t: fromInteger(0xd49a784b_cd1b8afe_492bn, -78),
  Fldl2e: fromInteger(0xb8aa3b29_5c17f0bb_be87n, -79),
  Fldlg2: fromInteger(0x9a209a84_fbcff798_8f89n, -81),
  Fldln2: fromInteger(0xb17217f7_d1cf79ab_c9e3n, -80),
};
