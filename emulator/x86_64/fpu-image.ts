import { mask } from '../ir/value';
import { type RegisterFile, readBits, writeBits } from '../registers';
import { MXCSR_MASK, writeMxcsr } from './sse/mxcsr';
import { MXCSR, XMM } from './state';
import { X87 } from './x87/unit';

/** The FXSAVE image is made of 16-byte rows: two of control state, then st0-7, then xmm0-15. */
export const FIRST_XMM_ROW = 10;
export const MXCSR_ROW = 1;
const FIRST_ST_ROW = 2;
const ROWS = FIRST_XMM_ROW + XMM.length;

const XSAVE_BYTES = 832;
const XSAVE_HEADER = 512;
const X87_AND_SSE = 3;

export function readRow(file: RegisterFile, row: number): bigint {
  const x87 = new X87(file);
  if (row >= FIRST_XMM_ROW) return readBits(file, XMM[row - FIRST_XMM_ROW].offset, 16);
  if (row >= FIRST_ST_ROW) return x87.raw(row - FIRST_ST_ROW);
  if (row === MXCSR_ROW)
    return (readBits(file, MXCSR.offset, 4) << 64n) | (BigInt(MXCSR_MASK) << 96n);
  return BigInt(x87.control) | (BigInt(x87.status) << 16n) | (BigInt(x87.tags) << 32n);
}

/** Rows must be written in order, because the first says which register is st0. */
export function writeRow(file: RegisterFile, row: number, value: bigint): void {
  const x87 = new X87(file);
  const field = (position: number, bits: number): number =>
    Number((value >> BigInt(position)) & mask(bits));
  if (row >= FIRST_XMM_ROW) {
    writeBits(file, XMM[row - FIRST_XMM_ROW].offset, 16, value);
  } else if (row >= FIRST_ST_ROW) {
    x87.setRaw(row - FIRST_ST_ROW, value);
  } else if (row === MXCSR_ROW) {
    writeMxcsr(file, field(64, 16));
  } else {
    x87.control = field(0, 16);
    x87.status = field(16, 16);
    x87.tags = field(32, 8);
  }
}

export function saveXsaveArea(file: RegisterFile): Uint8Array {
  const image = new Int32Array(XSAVE_BYTES / 4);
  for (let row = 0; row < ROWS; row++) writeBits(image, 16 * row, 16, readRow(file, row));
  image[XSAVE_HEADER / 4] = X87_AND_SSE;
  return new Uint8Array(image.buffer);
}

export function loadXsaveArea(file: RegisterFile, bytes: Uint8Array): void {
  const image = new Int32Array(Uint8Array.from(bytes).buffer);
  for (let row = 0; row < ROWS; row++) writeRow(file, row, readBits(image, 16 * row, 16));
}
