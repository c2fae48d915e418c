import type { Value } from '../../ir/value';
import type { Encoding } from '../encoding';
import { sequence } from '../operands';
import { Lanes } from './lanes';
import {
  ACROSS,
  BY_ELEMENT,
  type Binary,
  type SimdLifter,
  THREE_SAME,
  TWO_REGISTER,
  type Unary,
  binary,
  simd,
  unary,
} from './layouts';
import {
  doublingMultiplyHigh,
  saturatingAdd,
  saturatingAddMixed,
  saturatingSign,
  saturatingSubtract,
} from './saturating';

/** Integer instructions whose lanes keep their width. */

export const add: Binary = (v, x, y) => v.add(x, y);
export const subtract: Binary = (v, x, y) => v.sub(x, y);
const multiply: Binary = (v, x, y) => v.mul(x, y);
const maximum: Binary = (v, x, y) => v.signedOp('max', x, y);
const minimum: Binary = (v, x, y) => v.signedOp('min', x, y);
export const absoluteDifference: Binary = (v, x, y) => v.sub(maximum(v, x, y), minimum(v, x, y));

const halfOfDifferingBits: Binary = (v, x, y) => v.shiftRight(v.b.xor(x, y), 1);
const halvingAdd: Binary = (v, x, y) => v.add(v.b.and(x, y), halfOfDifferingBits(v, x, y));
const roundingHalvingAdd: Binary = (v, x, y) => v.sub(v.b.or(x, y), halfOfDifferingBits(v, x, y));
const halvingSubtract: Binary = (v, x, y) =>
  v.sub(halfOfDifferingBits(v, x, y), v.b.op('v128.andnot', y, x));

/** Multiplies polynomials over GF(2), of which `y` has eight terms. */
export const polynomialMultiply: Binary = (v, x, y) =>
  sequence(8, (bit) =>
    v.b.and(v.shiftLeft(x, bit), v.isNegative(v.shiftLeft(y, v.bits - 1 - bit))),
  ).reduce(v.b.xor);

function countOnes(v: Lanes, x: Value): Value {
  if (v.bits === 8) return v.op('popcnt', x);
  const half = new Lanes(v.b, v.bits / 2, false, v.usedBits);
  return half.addPairsLong(countOnes(half, x));
}

const leadingZeros: Unary = (v, x) => {
  for (let shift = 1; shift < v.bits; shift *= 2) x = v.b.or(x, v.op('shr_u', x, shift));
  return countOnes(v, v.b.not(x));
};

const leadingSignBits: Unary = (v, x) =>
  v.sub(leadingZeros(v, v.b.xor(x, v.shiftRight(x, 1))), v.constant(1));

function withZero(verb: string): SimdLifter {
  return unary((v, x) => v.op(verb, x, 0));
}

function pairwise(operation: Binary): SimdLifter {
  return binary((v, x, y) => operation(v, v.unzip(x, y, 0), v.unzip(x, y, 1)));
}

/** Combines the low `usedBits` bits into the first lane. */
function reduce(v: Lanes, x: Value, usedBits: number, operation: Binary): Value {
  for (let distance = usedBits / v.bits / 2; distance >= 1; distance /= 2) {
    const exchanged = v.permute(x, x, (lane) => lane ^ distance);
    x = operation(v, x, exchanged);
  }
  return x;
}

function across(operation: Binary): SimdLifter {
  return (x) => x.write(reduce(x.lanes, x.n, x.lanes.usedBits, operation), x.lanes.bits);
}

const addAcrossLong: SimdLifter = (x) => {
  const { wide, usedBits } = x.lanes;
  x.write(reduce(wide, x.lanes.addPairsLong(x.n), usedBits, add), wide.bits);
};

export const VECTOR_ARITHMETIC: readonly Encoding[] = [
  ...simd(THREE_SAME, [
    ['shadd uhadd', 'U 00000', 'bhs', binary(halvingAdd)],
    ['sqadd uqadd', 'U 00001', 'bhsd BHSD', binary(saturatingAdd)],
    ['srhadd urhadd', 'U 00010', 'bhs', binary(roundingHalvingAdd)],
    ['shsub uhsub', 'U 00100', 'bhs', binary(halvingSubtract)],
    ['sqsub uqsub', 'U 00101', 'bhsd BHSD', binary(saturatingSubtract)],
    ['cmgt cmhi', 'U 00110', 'bhsd D', binary((v, x, y) => v.compare('gt', x, y))],
    ['cmge cmhs', 'U 00111', 'bhsd D', binary((v, x, y) => v.compare('ge', x, y))],
    ['smax umax', 'U 01100', 'bhs', binary(maximum)],
    ['smin umin', 'U 01101', 'bhs', binary(minimum)],
    ['sabd uabd', 'U 01110', 'bhs', binary(absoluteDifference)],
    ['saba uaba', 'U 01111', 'bhs', binary(absoluteDifference, add)],
    ['add', '0 10000', 'bhsd D', binary(add)],
    ['sub', '1 10000', 'bhsd D', binary(subtract)],
    ['cmtst', '0 10001', 'bhsd D', binary((v, x, y) => v.op('ne', v.b.and(x, y), 0))],
    ['cmeq', '1 10001', 'bhsd D', binary((v, x, y) => v.op('eq', x, y))],
    ['mla', '0 10010', 'bhs', binary(multiply, add)],
    ['mls', '1 10010', 'bhs', binary(multiply, subtract)],
    ['mul', '0 10011', 'bhs', binary(multiply)],
    ['pmul', '1 10011', 'b', binary(polynomialMultiply)],
    ['smaxp umaxp', 'U 10100', 'bhs', pairwise(maximum)],
    ['sminp uminp', 'U 10101', 'bhs', pairwise(minimum)],
    ['sqdmulh', '0 10110', 'hs HS', binary(doublingMultiplyHigh(false))],
    ['sqrdmulh', '1 10110', 'hs HS', binary(doublingMultiplyHigh(true))],
    ['addp', '0 10111', 'bhsd', pairwise(add)],
  ]),
  ...simd(BY_ELEMENT, [
    ['mla', '1 0000', 'hs', binary(multiply, add)],
    ['mls', '1 0100', 'hs', binary(multiply, subtract)],
    ['mul', '0 1000', 'hs', binary(multiply)],
    ['sqdmulh', '0 1100', 'hs HS', binary(doublingMultiplyHigh(false))],
    ['sqrdmulh', '0 1101', 'hs HS', binary(doublingMultiplyHigh(true))],
  ]),
  ...simd(TWO_REGISTER, [
    [
      'suqadd usqadd',
      'U 00011',
      'bhsd BHSD',
      (x) => x.write(saturatingAddMixed(x.lanes, x.d, x.n)),
    ],
    ['cls', '0 00100', 'bhs', unary(leadingSignBits)],
    ['clz', '1 00100', 'bhs', unary(leadingZeros)],
    ['cnt', '0 00101', 'b', unary(countOnes)],
    ['sqabs', '0 00111', 'bhsd BHSD', unary(saturatingSign('abs'))],
    ['sqneg', '1 00111', 'bhsd BHSD', unary(saturatingSign('neg'))],
    ['cmgt', '0 01000', 'bhsd D', withZero('gt_s')],
    ['cmge', '1 01000', 'bhsd D', withZero('ge_s')],
    ['cmeq', '0 01001', 'bhsd D', withZero('eq')],
    ['cmle', '1 01001', 'bhsd D', withZero('le_s')],
    ['cmlt', '0 01010', 'bhsd D', withZero('lt_s')],
    ['abs', '0 01011', 'bhsd D', unary((v, x) => v.op('abs', x))],
    ['neg', '1 01011', 'bhsd D', unary((v, x) => v.op('neg', x))],
  ]),
  ...simd(ACROSS, [
    ['saddlv uaddlv', 'U 00011', 'bhs', addAcrossLong],
    ['smaxv umaxv', 'U 01010', 'bhs', across(maximum)],
    ['sminv uminv', 'U 11010', 'bhs', across(minimum)],
    ['addv', '0 11011', 'bhs', across(add)],
    ['addp', '0 11011', 'D', unary((v, x) => reduce(v, x, 128, add))],
  ]),
];
