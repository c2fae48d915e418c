import type { Builder } from '../../ir/builder';
import type { Expressions } from '../../ir/expressions';
import { reverseBytes } from '../../ir/routines';
import { type Routine, type Value, mask } from '../../ir/value';
import { type Encoding, type Fields, type Lifter, family, single } from '../encoding';
import { logicFlags, setFlags } from '../flags';
import { read, replicate, shifted, write, writeOrSp } from '../operands';

const LOGIC = ['and', 'or', 'xor', 'and'] as const;
const ANDS = 3;

/** A rotated run of ones, repeated. `undefined` if the fields are reserved. */
function bitmaskImmediate({ sf, N, immr, imms }: Fields): bigint | undefined {
  const bits = 2 ** (31 - Math.clz32((N << 6) | (~imms & 63)));
  const ones = (imms % bits) + 1;
  if (N > sf || bits < 2 || ones === bits) return undefined;
  const twice = replicate(mask(ones), bits, 2 * bits);
  return replicate(twice >> BigInt(immr % bits), bits, 32 << sf);
}

function logical(b: Builder, { sf, opc, Rn }: Fields, y: Value | bigint): Value {
  const result = b[LOGIC[opc]](read(b, Rn, sf), y);
  if (opc === ANDS) setFlags(b, logicFlags(b, result));
  return result;
}

const logicalImmediate: Lifter = (b, f) =>
  (f.opc === ANDS ? write : writeOrSp)(b, f.Rd, logical(b, f, bitmaskImmediate(f)!));

const logicalShifted: Lifter = (b, f) => {
  const y = shifted(b, read(b, f.Rm, f.sf), f.shift, f.amount);
  write(b, f.Rd, logical(b, f, f.inverts ? b.not(y) : y));
};

function moveWide(combine: (b: Builder, old: Value, part: bigint, place: bigint) => Value): Lifter {
  return (b, { sf, hw, imm, Rd }) => {
    const shift = BigInt(16 * hw);
    write(b, Rd, combine(b, read(b, Rd, sf), BigInt(imm) << shift, 0xffffn << shift));
  };
}

/** `width` bits move from bit `from` to bit `to`, of which one is zero. */
interface Bitfield {
  readonly from: number;
  readonly to: number;
  readonly width: number;
}

function bitfield(move: (b: Builder, source: Value, field: Bitfield, old: Value) => Value): Lifter {
  return (b, { sf, immr, imms, Rn, Rd }) => {
    const field =
      imms >= immr
        ? { from: immr, to: 0, width: imms - immr + 1 }
        : { from: 0, to: (32 << sf) - immr, width: imms + 1 };
    write(b, Rd, move(b, read(b, Rn, sf), field, read(b, Rd, sf)));
  };
}

function unsignedField(b: Builder, source: Value, { from, to, width }: Bitfield): Value {
  const low = b.shrU(source, from);
  return b.shl(to + width === source.width ? low : b.truncate(low, width), to);
}

function signedField(b: Builder, source: Value, { from, to, width }: Bitfield): Value {
  if (from === 0 && [8, 16, 32].includes(width)) return b.shl(b.signExtend(source, width), to);
  const spare = source.width - width;
  return b.shl(b.shrS(b.shl(source, spare - from), spare), to);
}

function insertedField(b: Builder, source: Value, field: Bitfield, old: Value): Value {
  const kept = b.and(old, ~(mask(field.width) << BigInt(field.to)));
  return b.or(kept, unsignedField(b, source, field));
}

const extract: Lifter = (b, { sf, Rm, imms, Rn, Rd }) => {
  const [high, low] = [read(b, Rn, sf), read(b, Rm, sf)];
  if (Rn === Rm || imms === 0) write(b, Rd, b.op(`${low.type}.rotr`, low, imms));
  else write(b, Rd, b.or(b.shrU(low, imms), b.shl(high, low.width - imms)));
};

function unary(operation: (b: Builder, value: Value) => Value): Lifter {
  return (b, { sf, Rn, Rd }) => write(b, Rd, operation(b, read(b, Rn, sf)));
}

/** Exchanges neighbouring groups of `bits` bits. */
function swapGroups(b: Expressions, value: Value, bits: number): Value {
  const even = replicate(mask(bits), 2 * bits, value.width);
  return b.or(b.shl(b.and(value, even), bits), b.and(b.shrU(value, bits), even));
}

function reversed(b: Builder, value: Value): Value {
  if (value.type === 'i64') return b.invoke(reverseBytes, value);
  return b.op('i32.rotl', swapGroups(b, value, 8), 16);
}

function reversedBits(b: Builder, value: Value): Value {
  return [1, 2, 4].reduce((result, bits) => swapGroups(b, result, bits), reversed(b, value));
}

function leadingZeros(b: Builder, value: Value): Value {
  return b.op(`${value.type}.clz`, value);
}

/** Advances a reflected CRC by eight bits, given its polynomial. */
export const CRC_ROUTINE: Routine = {
  parameters: ['i64', 'i64'],
  result: 'i64',
  body(b, state, polynomial) {
    for (let bit = 0; bit < 8; bit++) {
      state = b.xor(b.shrU(state, 1), b.and(b.neg(b.and(state, 1)), polynomial));
    }
    return state;
  },
};

const crc: Lifter = (b, { Rm, castagnoli, size, Rn, Rd }) => {
  const polynomial = castagnoli ? 0x82f6_3b78 : 0xedb8_8320;
  let state = b.xor(b.toI64(read(b, Rn, 0)), b.truncate(read(b, Rm), 8 << size));
  for (let byte = 0; byte < 1 << size; byte++) state = b.invoke(CRC_ROUTINE, state, polynomial);
  write(b, Rd, state);
};

export const BITS: readonly Encoding[] = [
  single(
    'and orr eor ands',
    'sf opc:2 100100 N immr:6 imms:6 Rn Rd',
    logicalImmediate,
    (f) => bitmaskImmediate(f) !== undefined,
  ),
  single(
    'and bic orr orn eor eon ands bics',
    'sf opc:2 01010 shift:2 inverts Rm amount:6 Rn Rd',
    logicalShifted,
    ({ sf, amount }) => amount < 32 << sf,
  ),
  ...family(
    'sf _ 100101 hw:2 imm:16 Rd',
    [
      ['movn', '00', moveWide((b, old, part) => b.constant(old.type, ~part))],
      ['movz', '10', moveWide((b, old, part) => b.constant(old.type, part))],
      ['movk', '11', moveWide((b, old, part, place) => b.or(b.and(old, ~place), part))],
    ],
    ({ sf, hw }) => hw < 2 << sf,
  ),
  ...family(
    'sf _ 100110 N immr:6 imms:6 Rn Rd',
    [
      ['sbfm', '00', bitfield(signedField)],
      ['bfm', '01', bitfield(insertedField)],
      ['ubfm', '10', bitfield(unsignedField)],
    ],
    ({ sf, N, immr, imms }) => N === sf && (immr | imms) < 32 << sf,
  ),
  single(
    'extr',
    'sf 00 100111 N 0 Rm imms:6 Rn Rd',
    extract,
    ({ sf, N, imms }) => N === sf && imms < 32 << sf,
  ),
  single('lslv lsrv asrv rorv', 'sf 00 11010110 Rm 0010 shift:2 Rn Rd', (b, f) =>
    write(b, f.Rd, shifted(b, read(b, f.Rn, f.sf), f.shift, read(b, f.Rm, f.sf))),
  ),
  single(
    'crc32 crc32c',
    'sf 00 11010110 Rm 010 castagnoli size:2 Rn Rd',
    crc,
    ({ sf, size }) => sf === Number(size === 3),
  ),
  ...family('sf 10 11010110 00000 000 _ Rn Rd', [
    ['rbit', '000', unary(reversedBits)],
    ['rev16', '001', unary((b, x) => swapGroups(b, x, 8))],
    ['rev', '01,wide', unary(reversed), ({ sf, wide }) => sf === wide],
    ['rev32', '010', unary((b, x) => swapGroups(b, swapGroups(b, x, 8), 16))],
    ['clz', '100', unary(leadingZeros)],
    ['cls', '101', unary((b, x) => b.sub(leadingZeros(b, b.xor(x, b.shrS(x, 1))), 1))],
  ]),
];
