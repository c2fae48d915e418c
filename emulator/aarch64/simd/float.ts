import type { Rounding } from '../../float/format';
import type { Value } from '../../ir/value';
import type { Encoding } from '../encoding';
import { type Fixed, convert, fromFixed, toFixed } from '../float/conversions';
import * as estimate from '../float/estimates';
import { FloatLanes } from '../float/lanes';
import * as float from '../float/operations';
import * as software from '../float/software';
import { scalarShape, sequence } from '../operands';
import {
  FLOAT_ACROSS,
  FLOAT_BY_ELEMENT,
  FLOAT_RESIZE,
  FLOAT_THREE_SAME,
  FLOAT_TWO_REGISTER,
  type Operands,
  SHIFT,
  type SimdLifter,
  simd,
} from './layouts';

type Operation = float.FloatOperation;

function floatLanes({ b, lanes }: Operands): FloatLanes {
  return new FloatLanes(b, lanes.bits, lanes.usedBits / lanes.bits);
}

function apply(x: Operands, operation: Operation, ...vectors: Value[]): void {
  const f = floatLanes(x);
  f.write(x.fields.Rd, operation(f, ...vectors.map((vector) => f.fromVector(vector))));
}

function unary(operation: Operation): SimdLifter {
  return (x) => apply(x, operation, x.n);
}

function binary(operation: Operation): SimdLifter {
  return (x) => apply(x, operation, x.n, x.m);
}

function pairwise(operation: Operation): SimdLifter {
  return (x) => apply(x, operation, x.lanes.unzip(x.n, x.m, 0), x.lanes.unzip(x.n, x.m, 1));
}

/** Combines four lanes of a vector form, or two of a scalar form, in pairs. */
function across(operation: Operation): SimdLifter {
  return ({ b, lanes, n, upper, fields }) => {
    const f = new FloatLanes(b, lanes.bits);
    const pairs = sequence(upper ? 2 : 1, (pair) =>
      operation(f, ...sequence(2, (lane) => b.lane(scalarShape(f.bits), n, 2 * pair + lane))),
    );
    f.write(fields.Rd, upper ? operation(f, ...pairs) : pairs[0]);
  };
}

const multiplyAdd: SimdLifter = (x) => apply(x, float.multiplyAdd, x.d, x.n, x.m);

const multiplySubtract: SimdLifter = (x) =>
  apply(x, (f, d, n, m) => float.multiplyAdd(f, d, float.negate(f, n), m), x.d, x.n, x.m);

const absoluteDifference: Operation = (f, x, y) => float.absolute(f, float.subtract(f, x, y));

function ofMagnitudes(operation: Operation): Operation {
  return (f, x, y) => operation(f, float.absolute(f, x), float.absolute(f, y));
}

function withZeroSecond(operation: Operation): SimdLifter {
  return unary((f, x) => operation(f, x, f.constant(0)));
}

function withZeroFirst(operation: Operation): SimdLifter {
  return unary((f, x) => operation(f, f.constant(0), x));
}

function newtonStep(step: software.LaneOperation): SimdLifter {
  return binary((f, x, y) => f.inSoftware(step, [float.negate(f, x), y]));
}

function fixedOf({ lanes: { bits, signed }, fields, rightShift }: Operands): Fixed {
  return { bits, signed, fractionBits: fields.shift === undefined ? 0 : rightShift };
}

function toIntegers(rounding: Rounding): SimdLifter {
  return (x) => apply(x, (f, value) => toFixed(f, value, fixedOf(x), rounding), x.n);
}

const fromIntegers: SimdLifter = (x) =>
  apply(x, (f, bits) => fromFixed(f, f.isVector ? bits : x.b.reinterpret(bits), fixedOf(x)), x.n);

const widen: SimdLifter = (x) => {
  const { b, n, upper } = x;
  const { bits } = x.lanes;
  x.write(convert(b, upper ? b.shuffle(n, n, [1, 1]) : n, bits, 2 * bits, 64 / bits), 128);
};

const narrow: SimdLifter = (x) => {
  const { bits } = x.lanes;
  x.writeHalf(convert(x.b, x.n, 2 * bits, bits, 64 / bits));
};

const narrowToOdd: SimdLifter = (x) => {
  const f = new FloatLanes(x.b, 64, x.fields.Q === undefined ? 1 : 2);
  x.writeHalf(f.inSoftware(software.convert, [x.n], { to: 32, rounding: 'odd' }, 'v128'));
};

export const VECTOR_FLOAT: readonly Encoding[] = [
  ...simd(FLOAT_THREE_SAME, [
    ['fmaxnm', '0 0 11000', 'sd', binary(float.maximumNumber)],
    ['fminnm', '0 1 11000', 'sd', binary(float.minimumNumber)],
    ['fmaxnmp', '1 0 11000', 'sd', pairwise(float.maximumNumber)],
    ['fminnmp', '1 1 11000', 'sd', pairwise(float.minimumNumber)],
    ['fmla', '0 0 11001', 'sd', multiplyAdd],
    ['fmls', '0 1 11001', 'sd', multiplySubtract],
    ['fadd', '0 0 11010', 'sd', binary(float.add)],
    ['fsub', '0 1 11010', 'sd', binary(float.subtract)],
    ['faddp', '1 0 11010', 'sd', pairwise(float.add)],
    ['fabd', '1 1 11010', 'sd SD', binary(absoluteDifference)],
    ['fmulx', '0 0 11011', 'sd SD', binary(float.multiplyExtended)],
    ['fmul', '1 0 11011', 'sd', binary(float.multiply)],
    ['fcmeq', '0 0 11100', 'sd SD', binary(float.equal)],
    ['fcmge', '1 0 11100', 'sd SD', binary(float.atLeast)],
    ['fcmgt', '1 1 11100', 'sd SD', binary(float.greater)],
    ['facge', '1 0 11101', 'sd SD', binary(ofMagnitudes(float.atLeast))],
    ['facgt', '1 1 11101', 'sd SD', binary(ofMagnitudes(float.greater))],
    ['fmax', '0 0 11110', 'sd', binary(float.maximum)],
    ['fmin', '0 1 11110', 'sd', binary(float.minimum)],
    ['fmaxp', '1 0 11110', 'sd', pairwise(float.maximum)],
    ['fminp', '1 1 11110', 'sd', pairwise(float.minimum)],
    ['frecps', '0 0 11111', 'sd SD', newtonStep(software.reciprocalStep)],
    ['frsqrts', '0 1 11111', 'sd SD', newtonStep(software.reciprocalRootStep)],
    ['fdiv', '1 0 11111', 'sd', binary(float.divide)],
  ]),
  ...simd(FLOAT_BY_ELEMENT, [
    ['fmla', '0 0001', 'sd SD', multiplyAdd],
    ['fmls', '0 0101', 'sd SD', multiplySubtract],
    ['fmul', '0 1001', 'sd SD', binary(float.multiply)],
    ['fmulx', '1 1001', 'sd SD', binary(float.multiplyExtended)],
  ]),
  ...simd(FLOAT_TWO_REGISTER, [
    ['fcmgt', '0 1 01100', 'sd SD', withZeroSecond(float.greater)],
    ['fcmge', '1 1 01100', 'sd SD', withZeroSecond(float.atLeast)],
    ['fcmeq', '0 1 01101', 'sd SD', withZeroSecond(float.equal)],
    ['fcmle', '1 1 01101', 'sd SD', withZeroFirst(float.atLeast)],
    ['fcmlt', '0 1 01110', 'sd SD', withZeroFirst(float.greater)],
    ['fabs', '0 1 01111', 'sd', unary(float.absolute)],
    ['fneg', '1 1 01111', 'sd', unary(float.negate)],
    ['frintn', '0 0 11000', 'sd', unary(float.round('nearest'))],
    ['frintp', '0 1 11000', 'sd', unary(float.round('up'))],
    ['frinta', '1 0 11000', 'sd', unary(float.round('away'))],
    ['frintm', '0 0 11001', 'sd', unary(float.round('down'))],
    ['frintz', '0 1 11001', 'sd', unary(float.round('zero'))],
    ['frintx', '1 0 11001', 'sd', unary(float.roundExactly)],
    ['frinti', '1 1 11001', 'sd', unary(float.roundInCurrentMode)],
    ['fcvtns fcvtnu', 'U 0 11010', 'sd SD', toIntegers('nearest')],
    ['fcvtps fcvtpu', 'U 1 11010', 'sd SD', toIntegers('up')],
    ['fcvtms fcvtmu', 'U 0 11011', 'sd SD', toIntegers('down')],
    ['fcvtzs fcvtzu', 'U 1 11011', 'sd SD', toIntegers('zero')],
    ['fcvtas fcvtau', 'U 0 11100', 'sd SD', toIntegers('away')],
    ['scvtf ucvtf', 'U 0 11101', 'sd SD', fromIntegers],
    ['urecpe', '0 1 11100', 's', unary(float.inSoftware(estimate.unsignedReciprocal))],
    ['ursqrte', '1 1 11100', 's', unary(float.inSoftware(estimate.unsignedReciprocalRoot))],
    ['frecpe', '0 1 11101', 'sd SD', unary(float.inSoftware(estimate.reciprocal))],
    ['frsqrte', '1 1 11101', 'sd SD', unary(float.inSoftware(estimate.reciprocalRoot))],
    ['frecpx', '0 1 11111', 'SD', unary(float.inSoftware(estimate.reciprocalExponent))],
    ['fsqrt', '1 1 11111', 'sd', unary(float.squareRoot)],
  ]),
  ...simd(FLOAT_RESIZE, [
    ['fcvtn', '0 0 10110', 'hs', narrow],
    ['fcvtxn', '1 0 10110', 's S', narrowToOdd],
    ['fcvtl', '0 0 10111', 'hs', widen],
  ]),
  ...simd(FLOAT_ACROSS, [
    ['fmaxnmv fmaxnmp', '1 0 01100', 's SD', across(float.maximumNumber)],
    ['fminnmv fminnmp', '1 1 01100', 's SD', across(float.minimumNumber)],
    ['faddp', '1 0 01101', 'SD', across(float.add)],
    ['fmaxv fmaxp', '1 0 01111', 's SD', across(float.maximum)],
    ['fminv fminp', '1 1 01111', 's SD', across(float.minimum)],
  ]),
  ...simd(SHIFT, [
    ['scvtf ucvtf', 'U 11100', 'sd SD', fromIntegers],
    ['fcvtzs fcvtzu', 'U 11111', 'sd SD', toIntegers('zero')],
  ]),
];
