import type { Instruction } from '../front-end';
import type { Encoding, Fields } from './encoding';
import { SCALAR_FLOAT } from './float/scalar';
import { ARITHMETIC } from './integer/arithmetic';
import { BITS } from './integer/bits';
import { BRANCHES } from './integer/branches';
import { SYSTEM } from './integer/system';
import { ATOMICS } from './memory/atomics';
import { STRUCTURES } from './memory/structures';
import { TRANSFERS } from './memory/transfers';
import { PatternTable } from './pattern-table';
import { VECTOR_ARITHMETIC } from './simd/arithmetic';
import { VECTOR_FLOAT } from './simd/float';
import { VECTOR_MOVES } from './simd/moves';
import { VECTOR_RESIZING } from './simd/resizing';
import { VECTOR_SHIFTS } from './simd/shifts';

export const ENCODINGS: readonly Encoding[] = [
  ...ARITHMETIC,
  ...BITS,
  ...BRANCHES,
  ...SYSTEM,
  ...TRANSFERS,
  ...ATOMICS,
  ...STRUCTURES,
  ...SCALAR_FLOAT,
  ...VECTOR_MOVES,
  ...VECTOR_ARITHMETIC,
  ...VECTOR_RESIZING,
  ...VECTOR_SHIFTS,
  ...VECTOR_FLOAT,
];

export interface ArmInstruction extends Instruction {
  readonly word: number;
  /** Absent if the word has no lifter, or its address is misaligned. */
  readonly match?: { readonly entry: Encoding; readonly fields: Fields };
}

const table = new PatternTable(ENCODINGS);

export function decode(code: Uint8Array, at: number, address: number): ArmInstruction | undefined {
  if (at >= code.length) return undefined;
  // The alignment fault comes first, so such an instruction never reaches into another page.
  if (address % 4 !== 0) return { address, length: 1, word: 0 };
  if (at + 4 > code.length) return undefined;
  const word = (code[at] | (code[at + 1] << 8) | (code[at + 2] << 16) | (code[at + 3] << 24)) >>> 0;
  return { address, length: 4, word, match: table.match(word, address) };
}

export function isMovable({ word }: ArmInstruction): boolean {
  const adr = (word & 0x1f00_0000) === 0x1000_0000;
  const literalLoad = (word & 0x3b00_0000) === 0x1800_0000;
  const branchOrSystem = (word & 0x1c00_0000) === 0x1400_0000;
  return !adr && !literalLoad && !branchOrSystem;
}
