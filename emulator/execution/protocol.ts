import type { ImportedFunction } from '../wasm/module';

/** Why the interpreter or a region returned. pc and the budget are up to date. */
export const Exit = {
  /** From a region: carry on at pc. */
  CONTINUE: 0,
  /** The budget is spent; from a region, it is too small to go further. */
  BUDGET: 1,
  SYSCALL: 2,
  /** From a region: the interpreter must run the instruction at pc. */
  BAIL: 3,
  /** The jump table has no block for pc. */
  MISS: 4,
  /** The block at pc deserves compiling. */
  HOT: 5,
  /** A memory access faulted. */
  FAULT: 6,
  TRAP: 7,
  /** The last region has been left for other code so often that it should be merged with it. */
  LEAKY: 8,
} as const;

/** The last word of a jump table entry counts up as heat, or is negative and names a region entry. */
export const Link = { REGION: 1 << 31, ENTRY_BITS: 12 } as const;
export const MAX_ENTRIES = 1 << Link.ENTRY_BITS;

/** Fields of a jump table entry. */
export const JumpEntry = { PC: 0, BLOCK: 8, LINK: 12 } as const;
/** Fields of a TLB entry. */
export const TlbEntry = { PAGE: 0, HOST: 8 } as const;

/** The functions that generated code imports. Regions import only the first. */
export const IMPORTS: readonly ImportedFunction[] = [
  { name: 'callHelper', parameters: ['i32'], results: [] },
  { name: 'slowLoad', parameters: ['i32'], results: ['i32'] },
  { name: 'slowStore', parameters: ['i32'], results: ['i32'] },
];
export const Import = { CALL_HELPER: 0, SLOW_LOAD: 1, SLOW_STORE: 2 } as const;
/** A region takes an entry number and returns an `Exit`, so it has this import's type. */
export const REGION_SIGNATURE = Import.SLOW_LOAD;
