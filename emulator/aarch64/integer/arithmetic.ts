import type { Builder } from '../../ir/builder';
import { multiplyHighSigned, multiplyHighUnsigned } from '../../ir/routines';
import type { Routine, Value } from '../../ir/value';
import { type Encoding, type Fields, type Lifter, family, signed, single } from '../encoding';
import {
  CARRY_SET,
  explicitFlags,
  holds,
  packFlags,
  setFlags,
  setFlagsIf,
  sumFlags,
} from '../flags';
import { extended, integerType, read, readOrSp, shifted, write, writeOrSp } from '../operands';

const PAGE_BYTES = 4096;
const [UXTW, SXTW] = [2, 6];

function sum(b: Builder, { subtracts, S }: Fields, x: Value, y: Value): Value {
  if (S) setFlags(b, sumFlags(b, subtracts === 1, x, y));
  return subtracts ? b.sub(x, y) : b.add(x, y);
}

/** The forms that can name sp. */
function sumWithSp(b: Builder, f: Fields, y: Value): void {
  (f.S ? write : writeOrSp)(b, f.Rd, sum(b, f, readOrSp(b, f.Rn, f.sf), y));
}

const addShifted: Lifter = (b, f) => {
  const y = shifted(b, read(b, f.Rm, f.sf), f.shift, f.amount);
  write(b, f.Rd, sum(b, f, read(b, f.Rn, f.sf), y));
};

const addWithCarry: Lifter = (b, { sf, subtracts, S, Rm, Rn, Rd }) => {
  const x = read(b, Rn, sf);
  const y = subtracts ? b.not(read(b, Rm, sf)) : read(b, Rm, sf);
  const partial = b.add(x, y);
  const result = b.add(partial, b.toType(holds(b, CARRY_SET), x.type));
  write(b, Rd, result);
  if (!S) return;
  const carry = b.or(b.ltU(partial, x), b.ltU(result, partial));
  const overflow = b.ltS(b.and(b.xor(x, result), b.xor(y, result)), 0);
  setFlags(b, explicitFlags(b, packFlags(b, b.ltS(result, 0), b.isZero(result), carry, overflow)));
};

const conditionalCompare: Lifter = (b, { sf, subtracts, Rm, cond, immediate, Rn, nzcv }) => {
  const y = immediate ? b.constant(integerType(sf), Rm) : read(b, Rm, sf);
  setFlagsIf(b, holds(b, cond), sumFlags(b, subtracts === 1, read(b, Rn, sf), y), nzcv);
};

const conditionalSelect: Lifter = (b, { sf, inverts, Rm, cond, increments, Rn, Rd }) => {
  const [x, y, condition] = [read(b, Rn, sf), read(b, Rm, sf), holds(b, cond)];
  const otherwise = b.add(inverts ? b.not(y) : y, increments);
  // cset, cinc and csetm need no choice.
  if (Rn === Rm && inverts !== increments) {
    const fails = b.toType(b.isZero(condition), x.type);
    write(b, Rd, increments ? b.add(x, fails) : b.xor(x, b.neg(fails)));
  } else {
    write(b, Rd, b.select(condition, x, otherwise));
  }
};

/** Division by zero gives zero, and the least integer divided by -1 gives itself. */
function divide(verb: 'div_u' | 'div_s'): Lifter {
  return (b, { sf, Rm, Rn, Rd }) => {
    const [x, y] = [read(b, Rn, sf), read(b, Rm, sf)];
    const special = verb === 'div_u' ? b.isZero(y) : b.leU(b.add(y, 1), 1);
    const dividend = b.select(special, b.mul(x, y), x);
    write(b, Rd, b.op(`${x.type}.${verb}`, dividend, b.select(special, b.constant(x.type, 1), y)));
  };
}

function multiplyAdd(factor: (b: Builder, register: number, sf: number) => Value): Lifter {
  return (b, { sf = 1, Rm, subtracts, Ra, Rn, Rd }) => {
    const product = b.mul(factor(b, Rn, sf), factor(b, Rm, sf));
    write(b, Rd, (subtracts ? b.sub : b.add)(read(b, Ra, sf), product));
  };
}

function multiplyHigh(routine: Routine): Lifter {
  return (b, { Rm, Rn, Rd }) => write(b, Rd, b.invoke(routine, read(b, Rn), read(b, Rm)));
}

const pcRelative: Lifter = (b, { page, low, high, Rd, pc }) => {
  const offset = signed(high, 19) * 4 + low;
  const address = page ? pc - (pc % PAGE_BYTES) + offset * PAGE_BYTES : pc + offset;
  write(b, Rd, b.constant('i64', address));
};

export const ARITHMETIC: readonly Encoding[] = [
  single('adr adrp', 'page low:2 10000 high:19 Rd', pcRelative),
  single('add sub', 'sf subtracts S 100010 shift imm:12 Rn Rd', (b, f) =>
    sumWithSp(b, f, b.constant(integerType(f.sf), f.imm << (12 * f.shift))),
  ),
  single(
    'add sub',
    'sf subtracts S 01011 shift:2 0 Rm amount:6 Rn Rd',
    addShifted,
    ({ sf, shift, amount }) => shift < 3 && amount < 32 << sf,
  ),
  single(
    'add sub',
    'sf subtracts S 01011 001 Rm option:3 amount:3 Rn Rd',
    (b, f) => sumWithSp(b, f, b.shl(extended(b, f.Rm, f.option, f.sf), f.amount)),
    ({ amount }) => amount <= 4,
  ),
  single('adc sbc', 'sf subtracts S 11010000 Rm 000000 Rn Rd', addWithCarry),
  single(
    'ccmn ccmp',
    'sf subtracts 111010010 Rm cond:4 immediate 0 Rn 0 nzcv:4',
    conditionalCompare,
  ),
  single(
    'csel csinc csinv csneg',
    'sf inverts 011010100 Rm cond:4 0 increments Rn Rd',
    conditionalSelect,
  ),
  ...family('sf 00 11010110 Rm _ Rn Rd', [
    ['udiv', '000010', divide('div_u')],
    ['sdiv', '000011', divide('div_s')],
  ]),
  ...family('_ 00 11011 _ Rm _ Ra Rn Rd', [
    ['madd msub', 'sf 000 subtracts', multiplyAdd(read)],
    ['smaddl smsubl', '1 001 subtracts', multiplyAdd((b, register) => extended(b, register, SXTW))],
    ['umaddl umsubl', '1 101 subtracts', multiplyAdd((b, register) => extended(b, register, UXTW))],
    ['smulh', '1 010 0', multiplyHigh(multiplyHighSigned)],
    ['umulh', '1 110 0', multiplyHigh(multiplyHighUnsigned)],
  ]),
];
