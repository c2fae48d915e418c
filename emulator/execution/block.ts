import type { FrontEnd, Instruction } from '../front-end';
import type { JumpRole } from '../ir/builder';

/** Straight-line code, entered only at its start. */
export interface Block {
  readonly address: number;
  /** The address after its last instruction. */
  readonly end: number;
  /** How many instructions it has. */
  readonly size: number;
  /** Its first byte is `code[offset]`. */
  readonly code: Uint8Array;
  readonly offset: number;
  readonly bytecode: number;
  /** Where it can go without an indirect jump. An address is repeated if two ways lead there. */
  readonly targets: readonly number[];
  readonly role: JumpRole | 'syscall' | undefined;
  /** Where its indirect jump records targets, or zero. */
  readonly profile: number;
}

export function decodeBlock(frontEnd: FrontEnd, block: Block): Instruction[] {
  const instructions: Instruction[] = [];
  for (let pc = block.address; pc < block.end; pc += instructions.at(-1)!.length) {
    instructions.push(frontEnd.decode(block.code, block.offset + pc - block.address, pc)!);
  }
  return instructions;
}
