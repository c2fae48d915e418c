import { type FloatContext, FloatFlag, type Rounding } from '../../float/format';
import { type RegisterFile, readBits, writeBits } from '../../registers';
import { FPCR, FPSR, HOST_RANGE, SATURATED, SOFTWARE_ALLOWANCE } from '../state';

/**
 * FPCR and FPSR, and what they let the host compute.
 *
 * In the default modes the host's arithmetic gives the right value unless that is a NaN, but it
 * reports no exceptions. Their flags are sticky, so it may compute any result that could only raise
 * flags which are already set. `HOST_RANGE` holds the magnitudes of such results: none until
 * inexact is set, and then the normal numbers.
 *
 * Most programs never look at FPSR, and some never round. So a thread that has not used FPSR has an
 * allowance of operations in software, after which the host computes everything but NaNs.
 */
const ALLOWANCE = 1024;
/** In place of an allowance: the thread has used FPSR, and its flags stay exact. */
const UNLIMITED = -1;

export const FLUSH_TO_ZERO = 1 << 24;
export const QC_BIT = 27;
const ROUNDING_SHIFT = 22;
const DEFAULT_NAN = 1 << 25;
const ALTERNATIVE_HALF = 1 << 26;
const HOST_CANNOT = FLUSH_TO_ZERO | (3 << ROUNDING_SHIFT);
const FPCR_MASK = HOST_CANNOT | DEFAULT_NAN | ALTERNATIVE_HALF;

/** As FPCR and the instructions that name a mode encode them. */
export const ROUNDINGS: readonly Rounding[] = ['nearest', 'up', 'down', 'zero'];

/** Where FPSR keeps each flag. */
const STATUS = {
  INVALID: 0x01,
  DIVIDE_BY_ZERO: 0x02,
  OVERFLOW: 0x04,
  UNDERFLOW: 0x08,
  INEXACT: 0x10,
  DENORMAL: 0x80,
} as const;
const FLAG_NAMES = Object.keys(STATUS) as (keyof typeof STATUS)[];
const FPSR_MASK = 0x9f;

/** The least is twice the least normal number, as a tiny result may be rounded up to that. */
const FORMATS = [
  { bits: 32, view: Float32Array, least: 2 ** -125, most: (2 - 2 ** -23) * 2 ** 127 },
  { bits: 64, view: Float64Array, least: 2 ** -1021, most: Number.MAX_VALUE },
];

export interface ArmContext extends FloatContext {
  readonly defaultNan: boolean;
  readonly alternativeHalf: boolean;
}

export function resetFloatControl(file: RegisterFile): void {
  file[SOFTWARE_ALLOWANCE / 4] = ALLOWANCE;
  updateHostRange(file);
}

export function writeFpcr(file: RegisterFile, value: number): void {
  file[FPCR.offset / 4] = value & FPCR_MASK;
  updateHostRange(file);
}

export function readFpsr(file: RegisterFile): number {
  return file[FPSR.offset / 4] | (Number(readBits(file, SATURATED.offset, 16) !== 0n) << QC_BIT);
}

export function writeFpsr(file: RegisterFile, value: number): void {
  writeBits(file, SATURATED.offset, 16, BigInt((value >> QC_BIT) & 1));
  setExceptionFlags(file, value);
}

/** Writes all of FPSR but QC. */
export function setExceptionFlags(file: RegisterFile, value: number): void {
  file[FPSR.offset / 4] = value & FPSR_MASK;
  updateHostRange(file);
}

/** The thread reads or writes FPSR. */
export function observeFpsr(file: RegisterFile): void {
  if (file[SOFTWARE_ALLOWANCE / 4] === UNLIMITED) return;
  file[SOFTWARE_ALLOWANCE / 4] = UNLIMITED;
  updateHostRange(file);
}

/** Runs an operation in software under FPCR, and records the exceptions that it raises. */
export function underFpcr(file: RegisterFile, operation: (context: ArmContext) => bigint): bigint {
  const fpcr = file[FPCR.offset / 4];
  const context: ArmContext = {
    flags: 0,
    rounding: ROUNDINGS[(fpcr >> ROUNDING_SHIFT) & 3],
    tinyBeforeRounding: true,
    flushToZero: (fpcr & FLUSH_TO_ZERO) !== 0,
    defaultNan: (fpcr & DEFAULT_NAN) !== 0,
    alternativeHalf: (fpcr & ALTERNATIVE_HALF) !== 0,
  };
  const result = operation(context);
  const before = file[FPSR.offset / 4];
  const after = FLAG_NAMES.reduce(
    (status, name) => (context.flags & FloatFlag[name] ? status | STATUS[name] : status),
    before,
  );
  const exhausted = file[SOFTWARE_ALLOWANCE / 4] > 0 && --file[SOFTWARE_ALLOWANCE / 4] === 0;
  if (after !== before || exhausted) setExceptionFlags(file, after);
  return result;
}

function updateHostRange(file: RegisterFile): void {
  const raised = file[SOFTWARE_ALLOWANCE / 4] === 0 ? FPSR_MASK : file[FPSR.offset / 4];
  const usable = (raised & STATUS.INEXACT) !== 0 && (file[FPCR.offset / 4] & HOST_CANNOT) === 0;
  const infinities = (raised & STATUS.OVERFLOW) !== 0 && (raised & STATUS.DIVIDE_BY_ZERO) !== 0;
  for (const { bits, view, least, most } of FORMATS) {
    const fill = (offset: number, value: number): void =>
      file.set(new Int32Array(new view(128 / bits).fill(value).buffer), offset / 4);
    fill(HOST_RANGE[bits].least.offset, raised & STATUS.UNDERFLOW ? 0 : least);
    fill(HOST_RANGE[bits].most.offset, !usable ? -1 : infinities ? Infinity : most);
  }
}
