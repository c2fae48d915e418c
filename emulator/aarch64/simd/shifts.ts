import { type Value, mask } from '../../ir/value';
import type { Encoding } from '../encoding';
import type { Lanes } from './lanes';
import { type Operands, SHIFT, type SimdLifter, THREE_SAME, type Unary, simd } from './layouts';
import { clampNegative, saturate } from './saturating';

/** Shifts by one more bit, and rounds to nearest by it. */
const lastBitRounded: Unary = (v, x) => v.sub(x, v.shiftRight(x, 1));

export function shiftRightRounding(v: Lanes, x: Value, amount: number, rounds: number): Value {
  return rounds ? lastBitRounded(v, v.shiftRight(x, amount - 1)) : v.shiftRight(x, amount);
}

/** Shifts each lane by the low seven bits of its own amount, which WebAssembly cannot. */
function byLane(v: Lanes, direction: 'shiftLeft' | 'shiftRight', x: Value, amounts: Value): Value {
  for (let step = 1; step <= v.bits; step *= 2) {
    // The last step stands for every amount that empties the lane.
    const bits = v.constant(step < v.bits ? step : 128 - step);
    x = v.choose(v.op('eq', v.b.and(amounts, bits), 0), x, v[direction](x, step));
  }
  return x;
}

/** The low byte of each lane of the second operand is a signed amount, to the left. */
function shiftByRegister(x: Operands, saturates: boolean): void {
  const { b, lanes: v, n, m } = x;
  const { rounds } = x.fields;
  const rightwards = v.op('ne', b.and(m, v.constant(0x80)), 0);
  const allButOne = byLane(v, 'shiftRight', n, b.not(m));
  const right = rounds ? lastBitRounded(v, allButOne) : v.shiftRight(allButOne, 1);
  let left = byLane(v, 'shiftLeft', n, m);
  if (saturates) {
    const lost = v.op('ne', byLane(v, 'shiftRight', left, m), n);
    left = saturate(v, left, b.op('v128.andnot', lost, rightwards), n);
  }
  x.write(v.choose(rightwards, right, left));
}

const shiftRight: SimdLifter = (x) => {
  const result = shiftRightRounding(x.lanes, x.n, x.rightShift, x.fields.rounds);
  x.write(x.fields.accumulates ? x.lanes.add(x.d, result) : result);
};

function shiftLeftSaturating(v: Lanes, x: Value, amount: number): Value {
  const result = v.shiftLeft(x, amount);
  return saturate(v, result, v.op('ne', v.shiftRight(result, amount), x), x);
}

const shiftLeftToUnsigned: SimdLifter = (x) => {
  const { lanes, n, leftShift } = x;
  x.write(shiftLeftSaturating(lanes.as('unsigned'), clampNegative(lanes, n), leftShift));
};

const insertLeft: SimdLifter = (x) => {
  const { lanes: v, leftShift } = x;
  x.write(v.choose(v.constant(mask(leftShift)), x.d, v.shiftLeft(x.n, leftShift)));
};

const insertRight: SimdLifter = (x) => {
  const [v, amount] = [x.lanes.as('unsigned'), x.rightShift];
  x.write(v.choose(v.constant(mask(v.bits - amount)), v.shiftRight(x.n, amount), x.d));
};

export const VECTOR_SHIFTS: readonly Encoding[] = [
  ...simd(THREE_SAME, [
    ['sshl ushl srshl urshl', 'U 010,rounds,0', 'bhsd D', (x) => shiftByRegister(x, false)],
    ['sqshl uqshl sqrshl uqrshl', 'U 010,rounds,1', 'bhsd BHSD', (x) => shiftByRegister(x, true)],
  ]),
  ...simd(SHIFT, [
    [
      'sshr ushr ssra usra srshr urshr srsra ursra',
      'U 00,rounds,accumulates,0',
      'bhsd D',
      shiftRight,
    ],
    ['sri', '1 01000', 'bhsd D', insertRight],
    ['shl', '0 01010', 'bhsd D', (x) => x.write(x.lanes.shiftLeft(x.n, x.leftShift))],
    ['sli', '1 01010', 'bhsd D', insertLeft],
    ['sqshlu', '1 01100', 'bhsd BHSD', shiftLeftToUnsigned],
    [
      'sqshl uqshl',
      'U 01110',
      'bhsd BHSD',
      (x) => x.write(shiftLeftSaturating(x.lanes, x.n, x.leftShift)),
    ],
  ]),
];
