import type { Builder } from '../../ir/builder';
import { type Value, mask } from '../../ir/value';
import { type Check, type Encoding, type Fields, type Lifter, family, single } from '../encoding';
import { floatImmediate } from '../float/scalar';
import {
  integerShape,
  integerType,
  read,
  readVector,
  replicate,
  scalarShape,
  sequence,
  write,
  writeScalar,
  writeVector,
} from '../operands';
import { Lanes } from './lanes';
import { type Layout, type SimdLifter, TWO_REGISTER, binary, simd, unary } from './layouts';

/** Instructions that move bits and lanes about: logic, immediates, copies and permutations. */

function bitwise(operation: (b: Builder, n: Value, m: Value, d: Value) => Value): Lifter {
  return (b, { Q, Rm, Rn, Rd }) => {
    const [n, m, d] = [Rn, Rm ?? Rn, Rd].map((register) => readVector(b, register));
    writeVector(b, Rd, operation(b, n, m, d), 64 << Q);
  };
}

function reverseBits(b: Builder, x: Value): Value {
  const v = new Lanes(b, 8, false, 128);
  return [1, 2, 4].reduce((value, bits) => {
    const even = v.constant(replicate(mask(bits), 2 * bits, 8));
    return v.choose(even, v.shiftRight(value, bits), v.shiftLeft(value, bits));
  }, x);
}

/** 64 bits of the constant that `cmode` and `op` make of eight bits. */
function expandImmediate({ op, cmode, imm }: Fields): bigint {
  const byte = BigInt(imm);
  if (cmode < 8) return replicate(byte << BigInt(8 * (cmode >> 1)), 32, 64);
  if (cmode < 12) return replicate(byte << BigInt(4 * (cmode & 2)), 16, 64);
  if (cmode < 14) return replicate(((byte + 1n) << BigInt(8 << (cmode & 1))) - 1n, 32, 64);
  if (cmode === 15) return replicate(floatImmediate(imm, 32 << op), 32 << op, 64);
  if (!op) return replicate(byte, 8, 64);
  const bytes = sequence(8, (bit) => BigInt(((imm >> bit) & 1) * 0xff) << BigInt(8 * bit));
  return bytes.reduce((all, part) => all | part);
}

const withImmediate: Lifter = (b, f) => {
  const { Q, op, cmode, Rd } = f;
  const inverts = op === 1 && cmode < 14;
  const bits = replicate(inverts ? ~expandImmediate(f) : expandImmediate(f), 64, 64 << Q);
  if (cmode >= 12 || cmode % 2 === 0) writeVector(b, Rd, b.constant('v128', bits));
  else writeVector(b, Rd, (inverts ? b.and : b.or)(readVector(b, Rd), bits), 64 << Q);
};

/** The lowest set bit of `element` gives the lane's size, and the bits above it the index. */
function laneBits({ element }: Fields): number {
  return 8 * (element & -element);
}

function laneIndex(f: Fields): number {
  return Math.floor(f.element / (laneBits(f) / 4));
}

/** The lane is at most `bits` wide. */
function upTo(bits: (f: Fields) => number): Check {
  return (f) => f.element !== 0 && laneBits(f) <= bits(f);
}

function sourceLane(b: Builder, f: Fields): Value {
  return b.lane(integerShape(laneBits(f)), readVector(b, f.Rn), laneIndex(f));
}

function sourceRegister(b: Builder, f: Fields): Value {
  return read(b, f.Rn, Number(laneBits(f) === 64));
}

const duplicateLane: Lifter = (b, f) => {
  const source = readVector(b, f.Rn);
  const lanes = sequence(128 / laneBits(f), () => laneIndex(f));
  writeVector(b, f.Rd, b.shuffle(source, source, lanes), 64 << f.Q);
};

const duplicateRegister: Lifter = (b, f) =>
  writeVector(b, f.Rd, b.op(`${integerShape(laneBits(f))}.splat`, sourceRegister(b, f)), 64 << f.Q);

const extractScalar: Lifter = (b, f) =>
  writeScalar(b, f.Rd, b.lane(scalarShape(laneBits(f)), readVector(b, f.Rn), laneIndex(f)));

const insertRegister: Lifter = (b, f) => {
  const shape = integerShape(laneBits(f));
  writeVector(b, f.Rd, b.withLane(shape, readVector(b, f.Rd), laneIndex(f), sourceRegister(b, f)));
};

const insertLane: Lifter = (b, f) => {
  const shape = scalarShape(laneBits(f));
  const value = b.lane(shape, readVector(b, f.Rn), Math.floor(f.from / (laneBits(f) / 8)));
  writeVector(b, f.Rd, b.withLane(shape, readVector(b, f.Rd), laneIndex(f), value));
};

const moveSigned: Lifter = (b, f) =>
  write(b, f.Rd, b.signExtend(sourceLane(b, f), laneBits(f), integerType(f.Q)));

const extract: Lifter = (b, { Q, Rm, first, Rn, Rd }) => {
  const used = 8 << Q;
  const bytes = sequence(16, (byte) => first + (byte % used));
  const sources = bytes.map((byte) => (byte < used ? byte : byte - used + 16));
  writeVector(b, Rd, b.shuffle(readVector(b, Rn), readVector(b, Rm), sources), 64 << Q);
};

/** An index beyond the table gives zero, or for `tbx` leaves its byte alone. */
const lookUp: Lifter = (b, { Q, Rm, last, keeps, Rn, Rd }) => {
  const v = new Lanes(b, 8, false, 128);
  const indices = readVector(b, Rm);
  const found = sequence(last + 1, (part) =>
    v.op('swizzle', readVector(b, Rn + part), v.sub(indices, v.constant(16 * part))),
  ).reduce(b.or);
  const inside = v.compare('gt', v.constant(16 * (last + 1)), indices);
  writeVector(b, Rd, keeps ? v.choose(inside, found, readVector(b, Rd)) : found, 64 << Q);
};

/** Reverses the lanes within each group of `bits` bits. */
function reverse(bits: number): SimdLifter {
  return unary((v, x) => v.permute(x, x, (lane) => lane ^ (bits / v.bits - 1)));
}

function transpose(odd: number): SimdLifter {
  return binary((v, x, y) => v.permute(x, y, (lane) => (lane & ~1) + odd + (lane & 1) * v.count));
}

function zip(half: number): SimdLifter {
  return binary((v, x, y) => {
    const first = (half * v.usedBits) / v.bits / 2;
    return v.permute(x, y, (lane) => first + (lane >> 1) + (lane & 1) * v.count);
  });
}

const PERMUTE: Layout = { pattern: '0 size:2 0 Rm 0 _ 10 Rn Rd', size: ({ size }) => size };

export const VECTOR_MOVES: readonly Encoding[] = [
  ...family('0 Q _ 01110 _ 1 Rm 000111 Rn Rd', [
    ['and', '0 00', bitwise((b, n, m) => b.and(n, m))],
    ['bic', '0 01', bitwise((b, n, m) => b.op('v128.andnot', n, m))],
    ['orr', '0 10', bitwise((b, n, m) => (n === m ? n : b.or(n, m)))],
    ['orn', '0 11', bitwise((b, n, m) => b.or(n, b.not(m)))],
    ['eor', '1 00', bitwise((b, n, m) => b.xor(n, m))],
    ['bsl', '1 01', bitwise((b, n, m, d) => b.op('v128.bitselect', n, m, d))],
    ['bit', '1 10', bitwise((b, n, m, d) => b.op('v128.bitselect', n, d, m))],
    ['bif', '1 11', bitwise((b, n, m, d) => b.op('v128.bitselect', d, n, m))],
  ]),
  ...family('0 Q 1 01110 _ 10000 00101 10 Rn Rd', [
    ['not', '00', bitwise((b, n) => b.not(n))],
    ['rbit', '01', bitwise(reverseBits)],
  ]),
  single(
    'movi mvni orr bic fmov',
    '0 Q op 0111100000 imm:3 cmode:4 01 imm:5 Rd',
    withImmediate,
    ({ Q, op, cmode }) => Q === 1 || op === 0 || cmode < 15,
  ),
  ...family('0 _ 01110000 element:5 0 _ 1 Rn Rd', [
    ['dup', 'Q,0 0000', duplicateLane, upTo(({ Q }) => 32 << Q)],
    ['dup', 'Q,0 0001', duplicateRegister, upTo(({ Q }) => 32 << Q)],
    ['smov', 'Q,0 0101', moveSigned, upTo(({ Q }) => 16 << Q)],
    ['umov', '00 0111', (b, f) => write(b, f.Rd, sourceLane(b, f)), upTo(() => 32)],
    ['umov', '10 0111', (b, f) => write(b, f.Rd, sourceLane(b, f)), (f) => laneBits(f) === 64],
    ['ins', '10 0011', insertRegister, upTo(() => 64)],
    ['ins', '11 from:4', insertLane, upTo(() => 64)],
  ]),
  single(
    'dup',
    '01011110000 element:5 000001 Rn Rd',
    extractScalar,
    upTo(() => 64),
  ),
  single('ext', '0 Q 101110000 Rm 0 first:4 0 Rn Rd', extract, ({ Q, first }) => first < 8 << Q),
  single('tbl tbx', '0 Q 001110000 Rm 0 last:2 keeps 00 Rn Rd', lookUp),
  ...simd(TWO_REGISTER, [
    ['rev64', '0 00000', 'bhs', reverse(64)],
    ['rev32', '1 00000', 'bh', reverse(32)],
    ['rev16', '0 00001', 'b', reverse(16)],
  ]),
  ...simd(PERMUTE, [
    ['uzp1', '0 001', 'bhsd', binary((v, x, y) => v.unzip(x, y, 0))],
    ['uzp2', '0 101', 'bhsd', binary((v, x, y) => v.unzip(x, y, 1))],
    ['trn1', '0 010', 'bhsd', transpose(0)],
    ['trn2', '0 110', 'bhsd', transpose(1)],
    ['zip1', '0 011', 'bhsd', zip(0)],
    ['zip2', '0 111', 'bhsd', zip(1)],
  ]),
];
