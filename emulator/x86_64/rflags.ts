import { type RegisterFile, readBits, writeBits } from '../registers';
import { ARITHMETIC_FLAGS, FIXED_FLAGS, Flag, Kind, SIZE_MASK, USER_CONTROL_FLAGS } from './flags';
import { CONTROL_FLAGS, FLAGS_A, FLAGS_B, FLAGS_KIND } from './state';

/** RFLAGS as the kernel and the debugger see it. */
export function readRflags(file: RegisterFile): bigint {
  return BigInt(arithmeticFlags(file) | file[CONTROL_FLAGS.offset / 4] | FIXED_FLAGS);
}

/** Bits that user mode cannot change are ignored. */
export function writeRflags(file: RegisterFile, value: bigint): void {
  file[FLAGS_KIND.offset / 4] = Kind.EXPLICIT;
  writeBits(file, FLAGS_A.offset, 8, 0n);
  writeBits(file, FLAGS_B.offset, 8, value & BigInt(ARITHMETIC_FLAGS));
  file[CONTROL_FLAGS.offset / 4] = Number(value & BigInt(USER_CONTROL_FLAGS));
}

function arithmeticFlags(file: RegisterFile): number {
  const kind = file[FLAGS_KIND.offset / 4];
  const bits = 64 - (kind & SIZE_MASK);
  const x = readBits(file, FLAGS_A.offset, 8);
  const y = readBits(file, FLAGS_B.offset, 8);
  switch (kind & ~SIZE_MASK) {
    case Kind.SUBTRACT:
      return flagsOfSum(bits, x, y, -1n);
    case Kind.ADD:
      return flagsOfSum(bits, x, y, 1n);
    case Kind.RESULT:
      return flagsOfSum(bits, x, 0n, 1n) | Number(y);
    case Kind.FLOAT: {
      const [a, b] = new Float64Array(BigUint64Array.of(x, y).buffer);
      return a > b ? 0 : a < b ? Flag.CF : a === b ? Flag.ZF : Flag.CF | Flag.ZF | Flag.PF;
    }
    default:
      return Number(y);
  }
}

/** The flags of x + sign × y. */
function flagsOfSum(bits: number, x: bigint, y: bigint, sign: bigint): number {
  const exact = x + sign * y;
  const signed = BigInt.asIntN(bits, x) + sign * BigInt.asIntN(bits, y);
  const result = BigInt.asIntN(bits, exact);
  const ones = (result & 0xffn).toString(2).replaceAll('0', '').length;
  return (
    (exact !== BigInt.asUintN(bits, exact) ? Flag.CF : 0) |
    (ones % 2 === 0 ? Flag.PF : 0) |
    (Number((x ^ y ^ exact) & 0xffn) & Flag.AF) |
    (result === 0n ? Flag.ZF : 0) |
    (result < 0n ? Flag.SF : 0) |
    (signed !== result ? Flag.OF : 0)
  );
}
