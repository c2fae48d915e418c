import type { FrontEnd } from '../front-end';
import type { Assembler } from '../interpreter/assembler';
import { Builder, type KnownSlots, type Lifted, type Write } from '../ir/builder';
import type { Block } from './block';
import { Templates } from './templates';

/** Bounds what is translated in vain when execution enters the middle of a block. */
const MAX_BLOCK_INSTRUCTIONS = 48;

/** Turns guest code into blocks of bytecode. */
export class Translator {
  private readonly builder = new Builder(false);
  private readonly templates = new Templates();
  /** Only constants pass from one instruction to the next, so bytecode can stop between any two. */
  private constants: KnownSlots = [];
  /** The instruction that ended the block by branching. */
  private branch: Lifted | undefined;

  constructor(
    private readonly frontEnd: FrontEnd,
    private readonly assembler: Assembler,
  ) {}

  get isFull(): boolean {
    return this.assembler.isFull;
  }

  /** Frees all bytecode. */
  reset(): void {
    this.assembler.reset();
    this.templates.clear();
  }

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
    const { assembler } = this;
    const bytecode = assembler.position;
    this.startBlock();
    let end = address;
    let size = 0;
    do {
      const length = this.instruction(code, offset + end - address, end);
      if (length === 0) break;
      end += length;
      size++;
    } while (!this.branch && size < MAX_BLOCK_INSTRUCTIONS && !endsBefore(end));
    if (size === 0) return undefined;

    const { branch } = this;
    if (!branch) assembler.jumpTo(end);
    const targets = branch ? staticTargets(branch, end) : [end];
    const role = branch?.statements.at(-1)?.kind === 'syscall' ? 'syscall' : branch?.role;
    const profile = assembler.lastProfile;
    return { address, end, size, code, offset, bytecode, targets, role, profile };
  }

  private startBlock(): void {
    this.constants = [];
    this.branch = undefined;
    this.assembler.lastProfile = 0;
  }

  /** Returns the instruction's length, or zero if it is not whole. */
  private instruction(code: Uint8Array, offset: number, address: number): number {
    const { frontEnd, builder, assembler, templates } = this;
    const template = address % frontEnd.alignment === 0 ? templates.find(code, offset) : undefined;
    if (template) {
      assembler.begin(address);
      assembler.repeat(template.from, template.to);
      this.noteConstants(template.writes);
      return template.length;
    }

    const instruction = frontEnd.decode(code, offset, address);
    if (!instruction) return 0;
    const { length } = instruction;
    const movable = frontEnd.isMovable(instruction);
    builder.begin(movable ? [] : this.constants.slice());
    frontEnd.lift(builder, instruction);
    const lifted = builder.end();
    assembler.begin(address);
    const from = assembler.position;
    assembler.instruction(lifted, address + length);
    if (lifted.branches) {
      this.branch = lifted;
    } else {
      const writes = lifted.writes!;
      if (movable) templates.add(code, offset, { length, from, to: assembler.position, writes });
      this.noteConstants(writes);
    }
    return length;
  }

  private noteConstants(writes: readonly Write[]): void {
    for (const { slot, value } of writes) {
      this.constants[slot.offset >> 3] = value.isConstant ? value : undefined;
    }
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
