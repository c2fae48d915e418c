import { type Slot, slot } from '../ir/value';
import { HEADER_BYTES } from '../registers';

/** The layout of an x86-64 register file. */

let size = HEADER_BYTES;

function reserve(bytes: number): number {
  size += bytes;
  return size - bytes;
}

/** In the order of their encodings. */
export const GENERAL: readonly Slot[] = Array.from({ length: 16 }, () => slot(reserve(8), 'i64'));
export const [RAX, RCX, RDX, RBX, RSP, RBP, RSI, RDI] = [0, 1, 2, 3, 4, 5, 6, 7];

/** The arithmetic flags, as the last operation that set them: see flags.ts. */
export const FLAGS_KIND = slot(reserve(8), 'i32');
export const FLAGS_A = slot(reserve(8), 'i64');
export const FLAGS_B = slot(reserve(8), 'i64');
/** The other bits of RFLAGS that user mode can change, in their places. */
export const CONTROL_FLAGS = slot(reserve(8), 'i32');
export const FS_BASE = slot(reserve(8), 'i64');
export const GS_BASE = slot(reserve(8), 'i64');

export const FPU_START = size;
export const XMM: readonly Slot[] = Array.from({ length: 16 }, () => slot(reserve(16), 'v128'));
/** The largest magnitudes that SSE arithmetic may leave to the host: see sse/mxcsr.ts. */
export const SINGLE_LIMIT = slot(reserve(16), 'v128', { helperOwned: true });
export const DOUBLE_LIMIT = slot(reserve(16), 'v128', { helperOwned: true });
export const MXCSR = slot(reserve(8), 'i32', { helperOwned: true });

/** Byte offsets of state that only helpers use. */
export const SLOW_FLOAT_COUNT = reserve(4);
export const X87_CONTROL = reserve(4);
export const X87_STATUS = reserve(4);
/** A bit for each physical register that is in use. */
export const X87_TAGS = reserve(4);
export const X87_REGISTER_BYTES = 12;
export const X87_REGISTERS = reserve(8 * X87_REGISTER_BYTES);

export const STATE_BYTES = size;
