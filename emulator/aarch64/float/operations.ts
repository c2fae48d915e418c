import type { Rounding } from '../../float/format';
import type { Value } from '../../ir/value';
import { integerType } from '../operands';
import { attemptMultiplyAdd } from './fused';
import type { FloatLanes } from './lanes';
import * as software from './software';

/** The operations that scalar and vector instructions share: on the host, or else in software. */
export type FloatOperation = (f: FloatLanes, ...operands: Value[]) => Value;

type Doubt = 'tooLarge' | 'outOfRange';

function rounded(verb: string, doubt: Doubt, exact: software.LaneOperation): FloatOperation {
  return (f, ...operands) => {
    const value = f.op(verb, ...operands);
    return f.settle({ value, doubt: f[doubt](value) }, exact, operands);
  };
}

/** A tiny sum is exact, and a root is never tiny. */
export const add = rounded('add', 'tooLarge', software.add);
export const subtract = rounded('sub', 'tooLarge', software.subtract);
export const squareRoot = rounded('sqrt', 'tooLarge', software.squareRoot);
export const multiply = rounded('mul', 'outOfRange', software.multiply);
export const multiplyExtended = rounded('mul', 'outOfRange', software.multiplyExtended);
export const divide = rounded('div', 'outOfRange', software.divide);
export const roundExactly = rounded('nearest', 'tooLarge', software.roundExactly);
export const roundInCurrentMode = rounded('nearest', 'tooLarge', software.round);

/** These two only touch the sign, even of a NaN. */
export const absolute: FloatOperation = (f, x) => f.op('abs', x);
export const negate: FloatOperation = (f, x) => f.op('neg', x);

export const multiplyAdd: FloatOperation = (f, addend, x, y) =>
  f.settle(attemptMultiplyAdd(f, addend, x, y), software.multiplyAdd, [addend, x, y]);

function extreme(verb: 'min' | 'max', exact: software.LaneOperation): FloatOperation {
  return (f, x, y) => {
    const value = f.op(verb, x, y);
    return f.settle({ value, doubt: f.special(value) }, exact, [x, y]);
  };
}

export const maximum = extreme('max', software.maximum);
export const minimum = extreme('min', software.minimum);
export const maximumNumber = extreme('max', software.maximumNumber);
export const minimumNumber = extreme('min', software.minimumNumber);

/** Gives all ones where it holds. */
function comparison(verb: string, exact: software.LaneOperation): FloatOperation {
  return (f, x, y) => {
    const { b } = f;
    const test = f.op(verb, x, y);
    const value = f.isVector ? test : b.neg(b.toType(test, integerType(f.bits >> 6)));
    return f.settle({ value, doubt: f.special(x, y) }, exact, [x, y]);
  };
}

export const equal = comparison('eq', software.equal);
export const atLeast = comparison('ge', software.atLeast);
export const greater = comparison('gt', software.greater);

const HOST_ROUNDINGS: Partial<Record<Rounding, string>> = {
  nearest: 'nearest',
  up: 'ceil',
  down: 'floor',
  zero: 'trunc',
};

/** Rounds any number to an integral value on the host. */
export function integral(f: FloatLanes, x: Value, rounding: Rounding): Value {
  const verb = HOST_ROUNDINGS[rounding];
  if (verb) return f.op(verb, x);
  // Ties go away from zero. Adding a whole half would carry the number just below it up to 1.
  const almostHalf = f.constant(0.5 - 2 ** (f.bits === 32 ? -25 : -54));
  const nudge = f.isVector
    ? f.b.or(almostHalf, f.b.and(x, f.constant(-0)))
    : f.op('copysign', almostHalf, x);
  return f.op('trunc', f.op('add', x, nudge));
}

export function round(rounding: Rounding): FloatOperation {
  return (f, x) => {
    const attempt = { value: integral(f, x, rounding), doubt: f.special(x) };
    return f.settle(attempt, software.round, [x], { rounding });
  };
}

export function inSoftware(exact: software.LaneOperation): FloatOperation {
  return (f, ...operands) => f.inSoftware(exact, operands);
}
