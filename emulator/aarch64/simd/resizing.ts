import type { Value } from '../../ir/value';
import type { Encoding } from '../encoding';
import { absoluteDifference, add, polynomialMultiply, subtract } from './arithmetic';
import {
  BY_ELEMENT,
  type Binary,
  type Operands,
  SHIFT,
  type SimdLifter,
  THREE_DIFFERENT,
  TWO_REGISTER,
  simd,
} from './layouts';
import { clampNegative, clampToNarrow, saturatingAdd, saturatingSubtract } from './saturating';
import { shiftRightRounding } from './shifts';

/** Integer instructions that double or halve the width of their lanes. */

/** Gives wide lanes. */
type Wide = (x: Operands) => Value;

/** With `accumulate`, the result is combined into the destination. */
function long(result: Wide, accumulate?: Binary): SimdLifter {
  return (x) => {
    const { wide } = x.lanes;
    x.write(accumulate ? accumulate(wide, x.d, result(x)) : result(x), wide.usedBits);
  };
}

function bothWidened(operation: Binary): Wide {
  return ({ lanes, n, m, upper }) =>
    operation(lanes.wide, lanes.widen(n, upper), lanes.widen(m, upper));
}

function secondWidened(operation: Binary): Wide {
  return ({ lanes, n, m, upper }) => operation(lanes.wide, n, lanes.widen(m, upper));
}

const difference: Wide = ({ lanes, n, m, upper }) =>
  lanes.as('unsigned').widen(absoluteDifference(lanes, n, m), upper);

const product: Wide = ({ lanes, n, m, upper }) => lanes.multiplyLong(n, m, upper);

const doubledProduct: Wide = (x) => {
  const once = product(x);
  return saturatingAdd(x.lanes.wide, once, once);
};

const polynomialProduct: Wide = ({ lanes, n, m, upper }) => {
  const v = lanes.as('unsigned');
  return polynomialMultiply(v.wide, v.widen(n, upper), v.widen(m, upper));
};

function shiftedLong(amount: (x: Operands) => number): SimdLifter {
  return long((x) => x.lanes.wide.shiftLeft(x.lanes.widen(x.n, x.upper), amount(x)));
}

function addPairs(accumulates: boolean): SimdLifter {
  return (x) => {
    const sums = x.lanes.addPairsLong(x.n);
    x.write(accumulates ? x.lanes.wide.add(x.d, sums) : sums);
  };
}

function narrow(source: Wide): SimdLifter {
  return (x) => x.writeHalf(x.lanes.narrow(source(x)));
}

function narrowSaturating(source: Wide): SimdLifter {
  return narrow((x) => clampToNarrow(x.lanes, source(x)));
}

/** From signed lanes to unsigned ones. */
function narrowToUnsigned(source: Wide): SimdLifter {
  return narrow((x) =>
    clampToNarrow(x.lanes.as('unsigned'), clampNegative(x.lanes.wide, source(x))),
  );
}

function highHalf(operation: Binary): Wide {
  return ({ lanes: { wide, bits }, n, m, fields }) =>
    shiftRightRounding(wide, operation(wide, n, m), bits, fields.rounds);
}

const unchanged: Wide = ({ n }) => n;

const shiftedRight: Wide = ({ lanes, n, rightShift, fields }) =>
  shiftRightRounding(lanes.wide, n, rightShift, fields.rounds);

export const VECTOR_RESIZING: readonly Encoding[] = [
  ...simd(THREE_DIFFERENT, [
    ['saddl uaddl', 'U 0000', 'bhs', long(bothWidened(add))],
    ['saddw uaddw', 'U 0001', 'bhs', long(secondWidened(add))],
    ['ssubl usubl', 'U 0010', 'bhs', long(bothWidened(subtract))],
    ['ssubw usubw', 'U 0011', 'bhs', long(secondWidened(subtract))],
    ['addhn raddhn', 'rounds 0100', 'bhs', narrow(highHalf(add))],
    ['sabal uabal', 'U 0101', 'bhs', long(difference, add)],
    ['subhn rsubhn', 'rounds 0110', 'bhs', narrow(highHalf(subtract))],
    ['sabdl uabdl', 'U 0111', 'bhs', long(difference)],
    ['smlal umlal', 'U 1000', 'bhs', long(product, add)],
    ['sqdmlal', '0 1001', 'hs HS', long(doubledProduct, saturatingAdd)],
    ['smlsl umlsl', 'U 1010', 'bhs', long(product, subtract)],
    ['sqdmlsl', '0 1011', 'hs HS', long(doubledProduct, saturatingSubtract)],
    ['smull umull', 'U 1100', 'bhs', long(product)],
    ['sqdmull', '0 1101', 'hs HS', long(doubledProduct)],
    ['pmull', '0 1110', 'b', long(polynomialProduct)],
  ]),
  ...simd(BY_ELEMENT, [
    ['smlal umlal', 'U 0010', 'hs', long(product, add)],
    ['sqdmlal', '0 0011', 'hs HS', long(doubledProduct, saturatingAdd)],
    ['smlsl umlsl', 'U 0110', 'hs', long(product, subtract)],
    ['sqdmlsl', '0 0111', 'hs HS', long(doubledProduct, saturatingSubtract)],
    ['smull umull', 'U 1010', 'hs', long(product)],
    ['sqdmull', '0 1011', 'hs HS', long(doubledProduct)],
  ]),
  ...simd(TWO_REGISTER, [
    ['saddlp uaddlp', 'U 00010', 'bhs', addPairs(false)],
    ['sadalp uadalp', 'U 00110', 'bhs', addPairs(true)],
    ['xtn', '0 10010', 'bhs', narrow(unchanged)],
    ['sqxtun', '1 10010', 'bhs BHS', narrowToUnsigned(unchanged)],
    ['shll', '1 10011', 'bhs', shiftedLong(({ lanes }) => lanes.bits)],
    ['sqxtn uqxtn', 'U 10100', 'bhs BHS', narrowSaturating(unchanged)],
  ]),
  ...simd(SHIFT, [
    ['shrn rshrn', '0 1000,rounds', 'bhs', narrow(shiftedRight)],
    ['sqshrun sqrshrun', '1 1000,rounds', 'bhs BHS', narrowToUnsigned(shiftedRight)],
    ['sqshrn uqshrn sqrshrn uqrshrn', 'U 1001,rounds', 'bhs BHS', narrowSaturating(shiftedRight)],
    ['sshll ushll', 'U 10100', 'bhs', shiftedLong(({ leftShift }) => leftShift)],
  ]),
];
