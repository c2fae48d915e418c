import { Op } from '../ir/operations';
import { JUMP_ENTRIES, JUMP_ENTRY_BYTES, TLB_ENTRIES, TLB_ENTRY_BYTES } from '../memory/layout';
import type { Code } from '../wasm/code';

/** The hash functions of the TLB and the jump table, each for JavaScript and for generated code. */

const TLB_MASK = (TLB_ENTRIES - 1) * TLB_ENTRY_BYTES;
export const JUMP_MASK = (JUMP_ENTRIES - 1) * JUMP_ENTRY_BYTES;

export function tlbOffset(address: number): number {
  return (address >>> 8) & TLB_MASK;
}

/** Replaces the i64 address on the stack with its TLB entry's offset. */
export function emitTlbOffset(code: Code): Code {
  return code.op(Op['i32.wrap_i64']).i32(8).op(Op['i32.shr_u']).i32(TLB_MASK).op(Op['i32.and']);
}

export function jumpOffset(pc: number): number {
  return (pc << 2) & JUMP_MASK;
}

/** Replaces the i64 pc on the stack with the offset of the first jump table entry to try. */
export function emitJumpOffset(code: Code): Code {
  return code.op(Op['i32.wrap_i64']).i32(2).op(Op['i32.shl']).i32(JUMP_MASK).op(Op['i32.and']);
}
