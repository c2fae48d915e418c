import {
  CpuidFeature,
  Decoder,
  DecoderError,
  DecoderOptions,
  Instruction as IcedInstruction,
  MemorySizeExt,
  Mnemonic,
  OpKind,
  Register,
} from 'iced-x86';
import type { Instruction } from '../front-end';
import { RDI, RSI } from './state';

export interface RegisterOperand {
  readonly kind: 'register';
  readonly index: number;
  readonly bits: number;
  /** 8 for AH, CH, DH and BH. */
  readonly shift: number;
}

export interface MemoryOperand {
  readonly kind: 'memory';
  readonly bits: number;
  readonly base: RegisterOperand | undefined;
  readonly index: RegisterOperand | undefined;
  readonly scale: number;
  readonly displacement: bigint;
  readonly segment: 'fs' | 'gs' | undefined;
}

export type X86Operand =
  | RegisterOperand
  | MemoryOperand
  /** A branch's target, or a constant that has been extended to the size of the operation. */
  | { readonly kind: 'immediate'; readonly value: bigint; readonly bits: number }
  | { readonly kind: 'xmm' | 'st'; readonly index: number; readonly bits: number }
  /** A segment, control, debug, MMX or wider vector register. */
  | { readonly kind: 'foreign'; readonly bits: number };

export interface X86Instruction extends Instruction {
  /** As iced-x86 spells it, such as `Cmpxchg16b`. */
  readonly mnemonic: string;
  /** iced-x86's number for this form of the instruction. */
  readonly form: number;
  readonly operands: readonly X86Operand[];
  /** It has an operand that is relative to its address. */
  readonly relative: boolean;
  /** For string instructions. */
  readonly repeat: 'rep' | 'repne' | undefined;
}

const LONGEST_INSTRUCTION = 15;
const IMMEDIATE_BITS: Record<number, number | undefined> = {
  [OpKind.Immediate8]: 8,
  [OpKind.Immediate8_2nd]: 8,
  [OpKind.Immediate16]: 16,
  [OpKind.Immediate8to16]: 16,
  [OpKind.Immediate32]: 32,
  [OpKind.Immediate8to32]: 32,
  [OpKind.Immediate64]: 64,
  [OpKind.Immediate8to64]: 64,
  [OpKind.Immediate32to64]: 64,
};

export function generalRegister(index: number, bits: number): RegisterOperand {
  return { kind: 'register', index, bits, shift: 0 };
}

/** Operands by iced-x86's register number. */
const REGISTERS: X86Operand[] = [];
for (let index = 0; index < 16; index++) {
  REGISTERS[(index < 4 ? Register.AL : Register.AH) + index] = generalRegister(index, 8);
  REGISTERS[Register.AX + index] = generalRegister(index, 16);
  REGISTERS[Register.EAX + index] = generalRegister(index, 32);
  REGISTERS[Register.RAX + index] = generalRegister(index, 64);
  REGISTERS[Register.XMM0 + index] = { kind: 'xmm', index, bits: 128 };
  if (index < 4) REGISTERS[Register.AH + index] = { ...generalRegister(index, 8), shift: 8 };
  if (index < 8) REGISTERS[Register.ST0 + index] = { kind: 'st', index, bits: 80 };
}

const STRING_POINTERS: Record<number, RegisterOperand | undefined> = {
  [OpKind.MemorySegRSI]: generalRegister(RSI, 64),
  [OpKind.MemorySegESI]: generalRegister(RSI, 32),
  [OpKind.MemoryESRDI]: generalRegister(RDI, 64),
  [OpKind.MemoryESEDI]: generalRegister(RDI, 32),
  [OpKind.MemorySegRDI]: generalRegister(RDI, 64),
  [OpKind.MemorySegEDI]: generalRegister(RDI, 32),
};

/** iced-x86 copies the code that it is given, so its decoder is kept while the code is the same. */
let current: { code: Uint8Array; decoder: Decoder; raw: IcedInstruction } | undefined;

export function decode(
  code: Uint8Array,
  offset: number,
  address: number,
): X86Instruction | undefined {
  if (current?.code !== code) {
    current?.decoder.free();
    const raw = current?.raw ?? new IcedInstruction();
    current = { code, raw, decoder: new Decoder(64, code, DecoderOptions.None) };
  }
  const { decoder, raw } = current;
  decoder.position = offset;
  decoder.ip = BigInt(address);
  decoder.decodeOut(raw);

  const form = raw.code;
  const mayContinue = form === 0 && code.length - offset < LONGEST_INSTRUCTION;
  if (mayContinue && decoder.lastError === DecoderError.NoMoreBytes) return undefined;
  const operands: X86Operand[] = [];
  let relative = false;
  for (let index = 0, count = raw.opCount; index < count; index++) {
    const kind = raw.opKind(index);
    relative ||=
      kind === OpKind.NearBranch64 || (kind === OpKind.Memory && raw.isIpRelMemoryOperand);
    operands.push(decodeOperand(raw, index, kind));
  }
  const repeat = raw.hasRepPrefix ? 'rep' : raw.hasRepnePrefix ? 'repne' : undefined;
  const mnemonic = Mnemonic[raw.mnemonic];
  return { address, length: raw.length, mnemonic, form, operands, relative, repeat };
}

/** What iced-x86 knows about a form of an instruction, whatever its operands. */
export function describeForm(form: number): { privileged: boolean; features: string[] } {
  const raw = new IcedInstruction();
  raw.code = form;
  const features = Array.from(raw.cpuidFeatures(), (feature) => CpuidFeature[feature]);
  const privileged = raw.isPrivileged;
  raw.free();
  return { privileged, features };
}

function decodeOperand(raw: IcedInstruction, index: number, kind: OpKind): X86Operand {
  if (kind === OpKind.Register) {
    return REGISTERS[raw.opRegister(index)] ?? { kind: 'foreign', bits: 0 };
  }
  if (kind === OpKind.NearBranch64) {
    return { kind: 'immediate', value: raw.nearBranchTarget, bits: 64 };
  }
  const bits = IMMEDIATE_BITS[kind];
  if (bits) return { kind: 'immediate', value: BigInt.asUintN(bits, raw.immediate(index)), bits };

  const pointer = STRING_POINTERS[kind];
  const unsegmented = kind === OpKind.MemoryESRDI || kind === OpKind.MemoryESEDI;
  const segment = unsegmented ? Register.ES : raw.memorySegment;
  return {
    kind: 'memory',
    bits: 8 * MemorySizeExt.size(raw.memorySize),
    // For an address relative to rip, the displacement is already the whole of it.
    base: pointer ?? addressRegister(raw.memoryBase),
    index: pointer ? undefined : addressRegister(raw.memoryIndex),
    scale: raw.memoryIndexScale,
    displacement: pointer ? 0n : raw.memoryDisplacement,
    segment: segment === Register.FS ? 'fs' : segment === Register.GS ? 'gs' : undefined,
  };
}

function addressRegister(register: Register): RegisterOperand | undefined {
  const operand = REGISTERS[register] as X86Operand | undefined;
  return operand?.kind === 'register' ? operand : undefined;
}
