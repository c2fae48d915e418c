import type { FrontEnd, Instruction } from '../front-end';
import type { Assembler } from '../interpreter/assembler';
import { Builder, type KnownSlots, type Lifted, type Write } from '../ir/builder';
import type { Block } from './code-cache';

/** Bounds what is translated in vain when execution enters the middle of a block. */
const MAX_BLOCK_INSTRUCTIONS = 48;

/** Turns guest code into blocks of bytecode. */
export class Translator {
  private readonly builder = new Builder(false);

  constructor(
    private readonly frontEnd: FrontEnd,
    private readonly assembler: Assembler,
  ) {}

  /**
   * Translates from `code[offset]` up to a branch, the end of `code`, or an address that
   * `endsBefore` picks. Returns `undefined` if not even one instruction is whole.
   */
  translate(
    code: Uint8Array,
    offset: number,
    address: number,
    endsBefore: (address: number) => boolean,
  ): Block | undefined {
    const { frontEnd, builder, assembler } = this;
    const bytecode = assembler.position;
    const instructions: Instruction[] = [];
    let known: KnownSlots = [];
    let lifted: Lifted;
    let instruction = frontEnd.decode(code, offset, address);
    if (!instruction) return undefined;
    assembler.lastProfile = 0;
    do {
      instructions.push(instruction);
      builder.begin([...known]);
      frontEnd.lift(builder, instruction);
      lifted = builder.end();
      const here: number = instruction.address;
      const next: number = here + instruction.length;
      const ends: boolean =
        lifted.branches || instructions.length === MAX_BLOCK_INSTRUCTIONS || endsBefore(next);
      instruction = ends ? undefined : frontEnd.decode(code, offset + next - address, next);
      assembler.instruction(here, lifted, next, !instruction);
      known = withConstants(known, lifted.writes);
    } while (instruction);
    const last = instructions.at(-1)!;
    const end = last.address + last.length;
    const calls = lifted.statements.some(({ kind }) => kind === 'syscall');
    return {
      address,
      end,
      instructions,
      bytecode,
      targets: staticTargets(lifted, end),
      role: calls ? 'syscall' : lifted.role,
      profile: assembler.lastProfile,
    };
  }
}

function staticTargets({ statements, writes }: Lifted, next: number): number[] {
  const targets = writes ? [next] : [];
  for (const statement of statements) {
    if (statement.kind !== 'jump' || !statement.target.isConstant) continue;
    targets.push(Number(statement.target.bits));
  }
  return targets;
}

/** Only constants pass from one instruction to the next, so bytecode can stop between any two. */
function withConstants(known: KnownSlots, writes: readonly Write[] = []): KnownSlots {
  for (const { slot, value } of writes) {
    known[slot.offset >> 3] = value.isConstant ? value : undefined;
  }
  return known;
}
