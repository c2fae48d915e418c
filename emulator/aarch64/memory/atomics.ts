import type { Builder } from '../../ir/builder';
import type { Value } from '../../ir/value';
import { type Encoding, type Fields, type Lifter, family, single } from '../encoding';
import { DataAbort, ExceptionClass } from '../exceptions';
import { read, readOrSp, write } from '../operands';
import { RESERVATION } from '../state';
import { load, loadInteger, store } from './transfers';

/** Every instruction is atomic here, and every order is sequential. What remains is alignment. */
function alignedAddress(b: Builder, Rn: number, bytes: number, writes: boolean): Value {
  const address = readOrSp(b, Rn);
  const code = DataAbort.ALIGNMENT | (writes ? DataAbort.WRITE : 0);
  b.trapIf(b.and(b.toI32(address), bytes - 1), ExceptionClass.DATA_ABORT, code);
  return address;
}

/** Never zero, and the same throughout a granule of 64 bytes. */
function reservationFor(b: Builder, address: Value): Value {
  return b.or(b.toI32(b.shrU(address, 5)), 1);
}

/** The registers of an exclusive access, and the bytes in each. A pair has one bit of size. */
function exclusiveOperands({ size, sz, Rt, Rt2 }: Fields): { registers: number[]; bytes: number } {
  if (Rt2 === undefined) return { registers: [Rt], bytes: 1 << size };
  return { registers: [Rt, Rt2], bytes: 4 << sz };
}

const loadExclusive: Lifter = (b, f) => {
  const { registers, bytes } = exclusiveOperands(f);
  const address = alignedAddress(b, f.Rn, bytes * registers.length, false);
  registers.forEach((Rt, index) => load(bytes).run(b, Rt, b.add(address, index * bytes)));
  b.set(RESERVATION, reservationFor(b, address));
};

const storeExclusive: Lifter = (b, f) => {
  const { registers, bytes } = exclusiveOperands(f);
  const address = alignedAddress(b, f.Rn, bytes * registers.length, true);
  const values = registers.map((Rt) => read(b, Rt, Number(bytes === 8)));
  const fails = b.ne(b.get(RESERVATION), reservationFor(b, address));
  b.set(RESERVATION, 0);
  write(b, f.Rs, fails);
  b.jumpIf(fails, f.pc + 4);
  values.forEach((value, index) => b.store(b.add(address, index * bytes), value, bytes));
};

const loadAcquire: Lifter = (b, { size, Rn, Rt }) =>
  load(1 << size).run(b, Rt, alignedAddress(b, Rn, 1 << size, false));

const storeRelease: Lifter = (b, { size, Rn, Rt }) =>
  store(1 << size).run(b, Rt, alignedAddress(b, Rn, 1 << size, true));

function readNarrow(b: Builder, register: number, bytes: number): Value {
  return b.truncate(read(b, register, Number(bytes === 8)), 8 * bytes);
}

function compareAndSwap(b: Builder, { Rs, Rn, Rt }: Fields, bytes: number, count: number): void {
  const address = alignedAddress(b, Rn, bytes * count, true);
  const parts = [0, 1].slice(0, count).map((index) => ({
    old: loadInteger(b, b.add(address, index * bytes), bytes),
    expected: readNarrow(b, Rs + index, bytes),
    replacement: readNarrow(b, Rt + index, bytes),
  }));
  const equal = parts.map(({ old, expected }) => b.eq(old, expected)).reduce(b.and);
  parts.forEach(({ old, replacement }, index) => {
    b.store(b.add(address, index * bytes), b.select(equal, replacement, old), bytes);
    write(b, Rs + index, old);
  });
}

type Update = (b: Builder, old: Value, operand: Value, bits: number) => Value;

function readModifyWrite(update: Update): Lifter {
  return (b, { size, Rs, Rn, Rt }) => {
    const bytes = 1 << size;
    const address = alignedAddress(b, Rn, bytes, true);
    const old = loadInteger(b, address, bytes);
    b.store(address, update(b, old, readNarrow(b, Rs, bytes), 8 * bytes), bytes);
    write(b, Rt, old);
  };
}

const lessSigned: Update = (b, x, y, bits) => b.ltS(b.signExtend(x, bits), b.signExtend(y, bits));

export const ATOMICS: readonly Encoding[] = [
  ...family('_ 001000 _ Rs ordered _ Rn Rt', [
    ['stxr', 'size:2 000 unused:5', storeExclusive],
    ['ldxr', 'size:2 010 unused:5', loadExclusive],
    ['stxp', '1,sz 001 Rt2', storeExclusive],
    ['ldxp', '1,sz 011 Rt2', loadExclusive],
    ['stlr', 'size:2 100 unused:5', storeRelease],
    ['ldar', 'size:2 110 unused:5', loadAcquire],
    ['cas', 'size:2 1,acquires,1 11111', (b, f) => compareAndSwap(b, f, 1 << f.size, 1)],
    [
      'casp',
      '0,sz 0,acquires,1 11111',
      (b, f) => compareAndSwap(b, f, 4 << f.sz, 2),
      ({ Rs, Rt }) => (Rs | Rt) % 2 === 0,
    ],
  ]),
  ...family('size:2 111000 ordering:2 1 Rs _ 00 Rn Rt', [
    ['ldadd', '0000', readModifyWrite((b, x, y) => b.add(x, y))],
    ['ldclr', '0001', readModifyWrite((b, x, y) => b.and(x, b.not(y)))],
    ['ldeor', '0010', readModifyWrite((b, x, y) => b.xor(x, y))],
    ['ldset', '0011', readModifyWrite((b, x, y) => b.or(x, y))],
    ['ldsmax', '0100', readModifyWrite((b, x, y, n) => b.select(lessSigned(b, x, y, n), y, x))],
    ['ldsmin', '0101', readModifyWrite((b, x, y, n) => b.select(lessSigned(b, x, y, n), x, y))],
    ['ldumax', '0110', readModifyWrite((b, x, y) => b.select(b.ltU(x, y), y, x))],
    ['ldumin', '0111', readModifyWrite((b, x, y) => b.select(b.ltU(x, y), x, y))],
    ['swp', '1000', readModifyWrite((_b, _x, y) => y)],
  ]),
  single('ldapr', 'size:2 111000 101 11111 110000 Rn Rt', loadAcquire),
];
