import type { Rounding } from '../../float/format';
import type { Builder } from '../../ir/builder';
import type { Value } from '../../ir/value';
import { type Encoding, type Fields, type Lifter, family, single } from '../encoding';
import { type Flags, floatFlags, holds, setFlags, setFlagsIf } from '../flags';
import { read, readScalar, readVector, write, writeScalar, writeVector } from '../operands';
import { ROUNDINGS } from './control';
import { type Fixed, convert, fromFixed, toFixed } from './conversions';
import { FloatLanes } from './lanes';
import * as float from './operations';
import { comparand, signallingComparand } from './software';

/** The widths that a two-bit type field names. */
const WIDTHS = [32, 64, 0, 16];

function scalar(b: Builder, { double }: Fields): FloatLanes {
  return new FloatLanes(b, 32 << double);
}

/** Applies an operation to whichever of Ra, Rn and Rm the instruction has. */
function apply(operation: float.FloatOperation): Lifter {
  return (b, fields) => {
    const f = scalar(b, fields);
    const sources = [fields.Ra, fields.Rn, fields.Rm].filter((register) => register !== undefined);
    f.write(fields.Rd, operation(f, ...sources.map((register) => f.read(register))));
  };
}

function fused(negatesAddend: boolean, negatesProduct: boolean): Lifter {
  return apply((f, addend, x, y) => {
    const negateIf = (negates: boolean, value: Value): Value =>
      negates ? float.negate(f, value) : value;
    return float.multiplyAdd(f, negateIf(negatesAddend, addend), negateIf(negatesProduct, x), y);
  });
}

/** The bits of the number that an eight-bit immediate stands for. */
export function floatImmediate(imm: number, bits: number): bigint {
  const [exponentBits, bias] = bits === 32 ? [8, 127] : [11, 1023];
  const exponent = bias + (((imm >> 4) & 7) ^ 4) - 3;
  const top = ((imm >> 7) << (exponentBits + 4)) | (exponent << 4) | (imm & 15);
  return BigInt(top) << BigInt(bits - exponentBits - 5);
}

const moveImmediate: Lifter = (b, { double, imm, Rd }) =>
  writeScalar(b, Rd, b.constant(double ? 'f64' : 'f32', floatImmediate(imm, 32 << double)));

/** Compares two operands as doubles. It raises exceptions only where `enabled` is 1. */
function compare(b: Builder, fields: Fields, enabled = b.constant('i32', 1)): Flags {
  const f = scalar(b, fields);
  const prepare = (register: number): Value => {
    const x = b.select(enabled, f.read(register), 0);
    const value = f.bits === 64 ? x : b.op('f64.promote_f32', x);
    const operation = fields.signals ? signallingComparand : comparand;
    return f.settle({ value, doubt: f.special(x) }, operation, [x], { to: 64 });
  };
  const y = fields.withZero ? b.constant('f64', 0) : prepare(fields.Rm);
  return floatFlags(b, prepare(fields.Rn), y);
}

const conditionalCompare: Lifter = (b, fields) => {
  const condition = holds(b, fields.cond);
  setFlagsIf(b, condition, compare(b, fields, condition), fields.nzcv);
};

const conditionalSelect: Lifter = (b, fields) =>
  apply((_, x, y) => b.select(holds(b, fields.cond), x, y))(b, fields);

const changeFormat: Lifter = (b, { from, to, Rn, Rd }) =>
  writeScalar(b, Rd, convert(b, readScalar(b, Rn, WIDTHS[from]), WIDTHS[from], WIDTHS[to]));

function fixedOf({ sf, unsigned, scale = 64 }: Fields): Fixed {
  return { bits: 32 << sf, signed: !unsigned, fractionBits: 64 - scale };
}

function toGeneral(rounding?: Rounding): Lifter {
  return (b, fields) => {
    const f = scalar(b, fields);
    const mode = rounding ?? ROUNDINGS[fields.mode];
    write(b, fields.Rd, toFixed(f, f.read(fields.Rn), fixedOf(fields), mode));
  };
}

const fromGeneral: Lifter = (b, fields) => {
  const f = scalar(b, fields);
  f.write(fields.Rd, fromFixed(f, read(b, fields.Rn, fields.sf), fixedOf(fields)));
};

function moveToGeneral(shape: 'i32x4' | 'i64x2', lane: number): Lifter {
  return (b, { Rn, Rd }) => write(b, Rd, b.lane(shape, readVector(b, Rn), lane));
}

const moveToUpperHalf: Lifter = (b, { Rn, Rd }) =>
  writeVector(b, Rd, b.withLane('i64x2', readVector(b, Rd), 1, read(b, Rn)));

export const SCALAR_FLOAT: readonly Encoding[] = [
  ...family('00011110 0 double 1 00 _ 10000 Rn Rd', [
    ['fmov', '0000', apply((_, x) => x)],
    ['fabs', '0001', apply(float.absolute)],
    ['fneg', '0010', apply(float.negate)],
    ['fsqrt', '0011', apply(float.squareRoot)],
    ['frintn', '1000', apply(float.round('nearest'))],
    ['frintp', '1001', apply(float.round('up'))],
    ['frintm', '1010', apply(float.round('down'))],
    ['frintz', '1011', apply(float.round('zero'))],
    ['frinta', '1100', apply(float.round('away'))],
    ['frintx', '1110', apply(float.roundExactly)],
    ['frinti', '1111', apply(float.roundInCurrentMode)],
  ]),
  single(
    'fcvt',
    '00011110 from:2 1 0001 to:2 10000 Rn Rd',
    changeFormat,
    ({ from, to }) => from !== to && WIDTHS[from] > 0 && WIDTHS[to] > 0,
  ),
  ...family('00011110 0 double 1 Rm _ 10 Rn Rd', [
    ['fmul', '0000', apply(float.multiply)],
    ['fdiv', '0001', apply(float.divide)],
    ['fadd', '0010', apply(float.add)],
    ['fsub', '0011', apply(float.subtract)],
    ['fmax', '0100', apply(float.maximum)],
    ['fmin', '0101', apply(float.minimum)],
    ['fmaxnm', '0110', apply(float.maximumNumber)],
    ['fminnm', '0111', apply(float.minimumNumber)],
    ['fnmul', '1000', apply((f, x, y) => float.negate(f, float.multiply(f, x, y)))],
  ]),
  ...family('00011111 0 double _ Rm _ Ra Rn Rd', [
    ['fmadd', '0 0', fused(false, false)],
    ['fmsub', '0 1', fused(false, true)],
    ['fnmadd', '1 0', fused(true, true)],
    ['fnmsub', '1 1', fused(true, false)],
  ]),
  ...family('00011110 0 double 1 _', [
    ['fmov', 'imm:8,100,00000,Rd', moveImmediate],
    ['fcmp fcmpe', 'Rm,001000,Rn,signals,withZero,000', (b, f) => setFlags(b, compare(b, f))],
    ['fccmp fccmpe', 'Rm,cond:4,01,Rn,signals,nzcv:4', conditionalCompare],
    ['fcsel', 'Rm,cond:4,11,Rn,Rd', conditionalSelect],
  ]),
  ...family('sf 0011110 0 double 1 _ _ unsigned 000000 Rn Rd', [
    ['fcvtn fcvtp fcvtm fcvtz', 'mode:2 00', toGeneral()],
    ['fcvtas fcvtau', '00 10', toGeneral('away')],
    ['scvtf ucvtf', '00 01', fromGeneral],
  ]),
  ...family(
    'sf 0011110 0 double 0 _ _ unsigned scale:6 Rn Rd',
    [
      ['fcvtzs fcvtzu', '11 00', toGeneral('zero')],
      ['scvtf ucvtf', '00 01', fromGeneral],
    ],
    ({ sf, scale }) => sf === 1 || scale >= 32,
  ),
  ...family('_ 0011110 _ 1 _ 11 _ 000000 Rn Rd', [
    ['fmov', '0 00 00 0', moveToGeneral('i32x4', 0)],
    ['fmov', '1 01 00 0', moveToGeneral('i64x2', 0)],
    ['fmov', '1 10 01 0', moveToGeneral('i64x2', 1)],
    ['fmov', '0 00 00 1', (b, { Rn, Rd }) => writeScalar(b, Rd, read(b, Rn, 0))],
    ['fmov', '1 01 00 1', (b, { Rn, Rd }) => writeScalar(b, Rd, read(b, Rn))],
    ['fmov', '1 10 01 1', moveToUpperHalf],
  ]),
];
