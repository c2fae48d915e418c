import type { Builder } from './ir/builder';
import type { Routine } from './ir/value';
import type { PageTableFormat } from './memory/page-tables';
import type { RegisterDescription } from './registers';
import type { CpuException } from './supervisor';

/** What every front end says about an instruction that it has decoded. */
export interface Instruction {
  readonly address: number;
  readonly length: number;
}

/** Everything that the machine needs to know about an architecture. */
export interface FrontEnd<Decoded extends Instruction = Instruction> {
  readonly registers: RegisterDescription;
  readonly pageFormat: PageTableFormat;
  readonly routines: readonly Routine[];
  /** An instruction at an address that is no multiple of this lifts to a trap. */
  readonly alignment: number;

  /**
   * Decodes the instruction at `address`, whose first byte is `code[offset]`. Returns `undefined`
   * only if `code` ends before the instruction does: one that is invalid decodes, and lifts to a trap.
   */
  decode(code: Uint8Array, offset: number, address: number): Decoded | undefined;

  /** False for a direct branch, and for anything else whose meaning depends on its address. */
  isMovable(instruction: Decoded): boolean;

  /** Says what the instruction does. What it leaves in the slots must not depend on the tier. */
  lift(b: Builder, instruction: Decoded): void;

  /** The exception for a trap that `instruction` raised. */
  explainTrap(instruction: Decoded, vector: number, code: number): Trap;

  /** The exception for using an address that no page table can map, if it is not a page fault. */
  checkAddress(address: bigint, fetch: boolean): CpuException | undefined;
}

export interface Trap extends CpuException {
  /** The exception is reported with pc past the instruction, as for x86-64's `int3`. */
  readonly completes?: boolean;
}
