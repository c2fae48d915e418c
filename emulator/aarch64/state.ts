import { type Slot, slot } from '../ir/value';
import { HEADER_BYTES, RESERVATION_WORD } from '../registers';

/** The layout of an aarch64 register file. */

let size = HEADER_BYTES;

function reserve(bytes: number): number {
  size += bytes;
  return size - bytes;
}

/** x0 to x30, then sp. */
export const GENERAL: readonly Slot[] = Array.from({ length: 32 }, () => slot(reserve(8), 'i64'));
export const LINK_REGISTER = 30;
/** The register number that means sp in some operands and zero in the others. */
export const SP_OR_ZERO = 31;

/** NZCV, as the last operation that set it: see flags.ts. */
export const FLAGS_KIND = slot(reserve(8), 'i32');
export const FLAGS_A = slot(reserve(8), 'i64');
export const FLAGS_B = slot(reserve(8), 'i64');
export const TPIDR = slot(reserve(8), 'i64');
/** Names the granule of the last load-exclusive, or is zero. */
export const RESERVATION = slot(RESERVATION_WORD * 4, 'i32');

export const FPU_START = size;
export const VECTOR: readonly Slot[] = Array.from({ length: 32 }, () => slot(reserve(16), 'v128'));
/** FPSR.QC is set if any bit of this is. */
export const SATURATED = slot(reserve(16), 'v128');

const limit = (): Slot => slot(reserve(16), 'v128', { helperOwned: true });

/** By width, the magnitudes of results that may be left to the host: see float/control.ts. */
export const HOST_RANGE: Readonly<Record<number, { least: Slot; most: Slot }>> = {
  32: { least: limit(), most: limit() },
  64: { least: limit(), most: limit() },
};
export const FPCR = slot(reserve(8), 'i32', { helperOwned: true });
/** Without QC. */
export const FPSR = slot(reserve(8), 'i32', { helperOwned: true });
/** The byte offset of a word that only helpers use: see float/control.ts. */
export const SOFTWARE_ALLOWANCE = reserve(8);

export const STATE_BYTES = size;
