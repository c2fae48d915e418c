import { decoderFor, type Decoder } from './decoders';
import { positionOf, type DisassembledInstruction, type Target } from './model';
import type { Program } from './program';

/** Going backwards decodes forwards from the start of a function, if that is no further than this. */
const MAX_ANCHOR_DISTANCE = 64 * 1024;
/** Without such a start, x86-64 decoding from anywhere falls into step within this many bytes. */
const SYNCHRONISING_BYTES = 128;

/**
 * Exactly `count` instructions, starting `instructionOffset` instructions after (or, if negative,
 * before) the one at `address`. Unreadable memory, below address 0 too, gives invalid ones.
 */
export async function disassemble(
  program: Program,
  target: Target,
  address: number,
  instructionOffset: number,
  count: number,
): Promise<DisassembledInstruction[]> {
  const listing = new Listing(program, target, await decoderFor(program.arch));
  const before = listing.before(address, Math.max(-instructionOffset, 0));
  const after = listing.from(address, Math.max(instructionOffset + count, 0));
  const skipped = Math.max(instructionOffset, 0);
  return [...before, ...after].slice(skipped, skipped + count).map((instruction) => {
    const symbol = program.symbolAt(instruction.address);
    return {
      ...instruction,
      symbol: symbol?.address === instruction.address ? symbol.name : undefined,
      source: positionOf(program.lineAt(instruction.address)),
    };
  });
}

class Listing {
  constructor(
    private readonly program: Program,
    private readonly target: Target,
    private readonly decoder: Decoder,
  ) {}

  from(start: number, count: number): DisassembledInstruction[] {
    let address = start;
    return Array.from({ length: count }, () => {
      const instruction = this.decode(address, Infinity);
      address += this.lengthOf(instruction);
      return instruction;
    });
  }

  before(address: number, count: number): DisassembledInstruction[] {
    let instructions: DisassembledInstruction[] = [];
    for (let end = address; instructions.length < count; end = instructions[0].address) {
      instructions = [...this.between(this.anchorBefore(end), end), ...instructions];
    }
    return instructions.slice(instructions.length - count);
  }

  private between(start: number, end: number): DisassembledInstruction[] {
    const instructions: DisassembledInstruction[] = [];
    for (let address = start; address < end;) {
      const instruction = this.decode(address, end);
      instructions.push(instruction);
      address += this.lengthOf(instruction);
    }
    return instructions;
  }

  /** An earlier address where an instruction is known, or at least likely, to start. */
  private anchorBefore(end: number): number {
    if (this.decoder.minLength < this.decoder.maxLength) {
      for (let address = end - 1; address >= end - SYNCHRONISING_BYTES; address--) {
        const start = this.functionStart(address);
        if (start !== undefined && end - start <= MAX_ANCHOR_DISTANCE) return start;
      }
    }
    return end - SYNCHRONISING_BYTES;
  }

  /** A stripped program still has call-frame information. */
  private functionStart(address: number): number | undefined {
    const { program } = this;
    return program.symbolAt(address)?.address ?? program.frameDescriptionAt(address)?.start;
  }

  private lengthOf(instruction: DisassembledInstruction): number {
    return Math.max(instruction.bytes.length, this.decoder.minLength);
  }

  /** No instruction reaches past `limit`, or over the start of a function. */
  private decode(address: number, limit: number): DisassembledInstruction {
    const { minLength, maxLength } = this.decoder;
    const wanted = Math.min(maxLength, limit - address);
    const bytes = address < 0 ? new Uint8Array() : this.target.readMemory(address, wanted);
    if (bytes.length < minLength) {
      return { address, bytes: new Uint8Array(), text: '??', valid: false };
    }
    const { length, text, reference } = this.decoder.decode(bytes, address);
    const overruns = (this.functionStart(address + length - 1) ?? address) > address;
    if (text === undefined || overruns) {
      return { address, bytes: bytes.slice(0, minLength), text: '(bad)', valid: false };
    }
    const name = reference === undefined ? undefined : this.program.describeAddress(reference);
    return {
      address,
      bytes: bytes.slice(0, length),
      text: name ? `${text} <${name}>` : text,
      valid: true,
    };
  }
}
