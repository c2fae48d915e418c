import type { Builder } from '../../ir/builder';
import type { Type, Value } from '../../ir/value';
import { type Encoding, type Fields, type Lifter, type Row, family, signed } from '../encoding';
import {
  extended,
  integerType,
  read,
  readOrSp,
  readScalar,
  write,
  writeOrSp,
  writeScalar,
} from '../operands';

/** Moves one register to or from memory. */
export interface Transfer {
  readonly bytes: number;
  run(b: Builder, register: number, address: Value): void;
}

export function loadInteger(b: Builder, address: Value, bytes: number): Value {
  return b.load(bytes === 8 ? 'i64' : 'i32', address, bytes);
}

export function load(bytes: number): Transfer {
  return { bytes, run: (b, Rt, address) => write(b, Rt, loadInteger(b, address, bytes)) };
}

function loadSigned(bytes: number, sf: number): Transfer {
  return {
    bytes,
    run: (b, Rt, address) =>
      write(b, Rt, b.signExtend(loadInteger(b, address, bytes), 8 * bytes, integerType(sf))),
  };
}

export function store(bytes: number): Transfer {
  return {
    bytes,
    run: (b, Rt, address) => b.store(address, read(b, Rt, Number(bytes === 8)), bytes),
  };
}

/** Loads what `readScalar` would read. */
export function loadScalar(b: Builder, address: Value, bytes: number): Value {
  const type = bytes < 4 ? 'i32' : bytes === 16 ? 'v128' : (`f${8 * bytes}` as Type);
  return b.load(type, address, bytes);
}

function loadVector(bytes: number): Transfer {
  return { bytes, run: (b, Rt, address) => writeScalar(b, Rt, loadScalar(b, address, bytes)) };
}

function storeVector(bytes: number): Transfer {
  return { bytes, run: (b, Rt, address) => b.store(address, readScalar(b, Rt, 8 * bytes), bytes) };
}

const prefetch: Transfer = { bytes: 8, run: () => {} };

type TransferRow = readonly [name: string, opcode: string, transfer: Transfer];

/** The opcodes are size, V and opc. */
const INTEGER_TRANSFERS: readonly TransferRow[] = [
  ['strb', '00 0 00', store(1)],
  ['ldrb', '00 0 01', load(1)],
  ['ldrsb', '00 0 10', loadSigned(1, 1)],
  ['ldrsb', '00 0 11', loadSigned(1, 0)],
  ['strh', '01 0 00', store(2)],
  ['ldrh', '01 0 01', load(2)],
  ['ldrsh', '01 0 10', loadSigned(2, 1)],
  ['ldrsh', '01 0 11', loadSigned(2, 0)],
  ['str', '10 0 00', store(4)],
  ['ldr', '10 0 01', load(4)],
  ['ldrsw', '10 0 10', loadSigned(4, 1)],
  ['str', '11 0 00', store(8)],
  ['ldr', '11 0 01', load(8)],
];

const REGISTER_TRANSFERS: readonly TransferRow[] = [
  ...INTEGER_TRANSFERS,
  ['str', '00 1 00', storeVector(1)],
  ['ldr', '00 1 01', loadVector(1)],
  ['str', '01 1 00', storeVector(2)],
  ['ldr', '01 1 01', loadVector(2)],
  ['str', '10 1 00', storeVector(4)],
  ['ldr', '10 1 01', loadVector(4)],
  ['str', '11 1 00', storeVector(8)],
  ['ldr', '11 1 01', loadVector(8)],
  ['str', '00 1 10', storeVector(16)],
  ['ldr', '00 1 11', loadVector(16)],
];

const ALL_TRANSFERS: readonly TransferRow[] = [
  ...REGISTER_TRANSFERS,
  ['prfm', '11 0 10', prefetch],
];

/** The opcodes are opc and V. */
const LITERALS: readonly TransferRow[] = [
  ['ldr', '00 0', load(4)],
  ['ldr', '01 0', load(8)],
  ['ldrsw', '10 0', loadSigned(4, 1)],
  ['prfm', '11 0', prefetch],
  ['ldr', '00 1', loadVector(4)],
  ['ldr', '01 1', loadVector(8)],
  ['ldr', '10 1', loadVector(16)],
];

/** The opcodes are opc, V and L. */
const NON_TEMPORAL_PAIRS: readonly TransferRow[] = [
  ['stp', '00 0 0', store(4)],
  ['ldp', '00 0 1', load(4)],
  ['stp', '10 0 0', store(8)],
  ['ldp', '10 0 1', load(8)],
  ['stp', '00 1 0', storeVector(4)],
  ['ldp', '00 1 1', loadVector(4)],
  ['stp', '01 1 0', storeVector(8)],
  ['ldp', '01 1 1', loadVector(8)],
  ['stp', '10 1 0', storeVector(16)],
  ['ldp', '10 1 1', loadVector(16)],
];

const PAIRS: readonly TransferRow[] = [
  ...NON_TEMPORAL_PAIRS,
  ['ldpsw', '01 0 1', loadSigned(4, 1)],
];

/** Gives the address of an access of `bytes` bytes, and the base's new value if it changes. */
type Mode = (b: Builder, fields: Fields, bytes: number) => { address: Value; base?: Value };

function withOffset(offset: (fields: Fields, bytes: number) => number): Mode {
  return (b, f, bytes) => {
    const base = readOrSp(b, f.Rn);
    const sum = b.add(base, offset(f, bytes));
    if (f.before === undefined) return { address: sum };
    return { address: f.before ? sum : base, base: sum };
  };
}

const scaled = withOffset(({ imm }, bytes) => imm * bytes);
const unscaled = withOffset(({ imm }) => signed(imm, 9));
const paired = withOffset(({ imm }, bytes) => signed(imm, 7) * bytes);

const indexed: Mode = (b, { Rn, Rm, option, S }, bytes) => ({
  address: b.add(readOrSp(b, Rn), b.shl(extended(b, Rm, option), S * Math.log2(bytes))),
});

const literal: Mode = (b, { pc, imm }) => ({
  address: b.constant('i64', pc + 4 * signed(imm, 19)),
});

function lifter(mode: Mode, { bytes, run }: Transfer): Lifter {
  return (b, f) => {
    const { address, base } = mode(b, f, bytes);
    run(b, f.Rt, address);
    if (f.Rt2 !== undefined) run(b, f.Rt2, b.add(address, bytes));
    if (base) writeOrSp(b, f.Rn, base);
  };
}

function rows(transfers: readonly TransferRow[], mode: Mode): Row[] {
  return transfers.map(([name, opcode, transfer]) => [name, opcode, lifter(mode, transfer)]);
}

export const TRANSFERS: readonly Encoding[] = [
  ...family('_ 111 _ 01 _ imm:12 Rn Rt', rows(ALL_TRANSFERS, scaled)),
  ...family('_ 111 _ 00 _ 0 imm:9 00 Rn Rt', rows(ALL_TRANSFERS, unscaled)),
  ...family('_ 111 _ 00 _ 0 imm:9 before 1 Rn Rt', rows(REGISTER_TRANSFERS, unscaled)),
  // In user mode, the unprivileged forms are ordinary.
  ...family('_ 111 _ 00 _ 0 imm:9 10 Rn Rt', rows(INTEGER_TRANSFERS, unscaled)),
  ...family(
    '_ 111 _ 00 _ 1 Rm option:3 S 10 Rn Rt',
    rows(ALL_TRANSFERS, indexed),
    ({ option }) => (option & 2) !== 0,
  ),
  ...family('_ 011 _ 00 imm:19 Rt', rows(LITERALS, literal)),
  ...family('_ 101 _ 0 10 _ imm:7 Rt2 Rn Rt', rows(PAIRS, paired)),
  ...family('_ 101 _ 0 before 1 _ imm:7 Rt2 Rn Rt', rows(PAIRS, paired)),
  ...family('_ 101 _ 0 00 _ imm:7 Rt2 Rn Rt', rows(NON_TEMPORAL_PAIRS, paired)),
];
