import type { Architecture } from '../../emulator/architecture';

const SegmentType = { LOAD: 1, DYNAMIC: 2, INTERP: 3, PHDR: 6, TLS: 7 } as const;
export const SegmentFlag = { EXECUTE: 1, WRITE: 2, READ: 4 } as const;

export interface ElfSegment {
  readonly type: number;
  readonly flags: number;
  readonly offset: number;
  readonly address: number;
  readonly fileSize: number;
  readonly memorySize: number;
  readonly align: number;
}

export interface Elf {
  readonly arch: Architecture;
  /** A static PIE: its addresses are offsets from wherever it is loaded. */
  readonly positionIndependent: boolean;
  readonly entry: number;
  /** Every program header, in file order. */
  readonly segments: readonly ElfSegment[];
  /** The non-empty PT_LOAD segments, by rising address. */
  readonly loads: readonly ElfSegment[];
}

/** The message completes a sentence that starts with the file's name: "is not an ELF file". */
export class ElfError extends Error {}

const HEADER_BYTES = 64;
const PROGRAM_HEADER_BYTES = 56;
const ET_EXEC = 2;
const ET_DYN = 3;
const USER_END = 2 ** 47;
const MACHINES: Record<number, Architecture | undefined> = { 62: 'x86_64', 183: 'aarch64' };

function isElf(bytes: Uint8Array): boolean {
  return bytes[0] === 0x7f && bytes[1] === 0x45 && bytes[2] === 0x4c && bytes[3] === 0x46;
}

/** Reads the headers of a static 64-bit executable, and refuses anything that cannot be loaded. */
export function parseElf(bytes: Uint8Array): Elf {
  if (!isElf(bytes)) throw new ElfError('is not an ELF file');
  if (bytes.length < HEADER_BYTES) throw new ElfError('is cut short inside its ELF header');
  if (bytes[4] !== 2) throw new ElfError('is not a 64-bit ELF file');
  if (bytes[5] !== 1) throw new ElfError('is not a little-endian ELF file');

  const view = viewOf(bytes);
  const type = view.getUint16(16, true);
  const machine = view.getUint16(18, true);
  const arch = MACHINES[machine];
  if (!arch) throw new ElfError(`is for ELF machine ${machine}, not for x86-64 or aarch64`);
  if (type !== ET_EXEC && type !== ET_DYN) {
    throw new ElfError('is not an executable (an object file has to be linked first)');
  }

  const segments = readSegments(view);
  if (segments.some((segment) => segment.type === SegmentType.INTERP)) {
    throw new ElfError('is dynamically linked; link it with -static');
  }
  const loads = segments
    .filter((segment) => segment.type === SegmentType.LOAD && segment.memorySize > 0)
    .sort((a, b) => a.address - b.address);
  checkLoads(loads, bytes.length);

  const entry = word(view, 24);
  if (!loads.some((segment) => contains(segment, entry) && segment.flags & SegmentFlag.EXECUTE)) {
    throw new ElfError(`has its entry point, 0x${entry.toString(16)}, outside its code`);
  }
  return { arch, positionIndependent: type === ET_DYN, entry, segments, loads };
}

function readSegments(view: DataView): ElfSegment[] {
  const start = word(view, 32);
  const stride = view.getUint16(54, true);
  const count = view.getUint16(56, true);
  if (count > 0 && (stride < PROGRAM_HEADER_BYTES || start + count * stride > view.byteLength)) {
    throw new ElfError('is cut short inside its program headers');
  }
  return Array.from({ length: count }, (_, index) => {
    const at = start + index * stride;
    return {
      type: view.getUint32(at, true),
      flags: view.getUint32(at + 4, true),
      offset: word(view, at + 8),
      address: word(view, at + 16),
      fileSize: word(view, at + 32),
      memorySize: word(view, at + 40),
      align: word(view, at + 48),
    };
  });
}

function checkLoads(loads: readonly ElfSegment[], fileBytes: number): void {
  if (loads.length === 0) throw new ElfError('has no loadable segment');
  let previousEnd = 0;
  for (const { address, offset, fileSize, memorySize } of loads) {
    const segment = `segment at 0x${address.toString(16)}`;
    if (fileSize > 0 && offset + fileSize > fileBytes) {
      throw new ElfError(`is cut short inside its ${segment}`);
    }
    if (fileSize > memorySize) throw new ElfError(`has a ${segment} with more data than room`);
    if (address + memorySize > USER_END) throw new ElfError(`has a ${segment}, outside user space`);
    if (address < previousEnd) throw new ElfError(`has a ${segment} that overlaps another`);
    previousEnd = address + memorySize;
  }
}

/** Loading a static PIE at `base` stores `base + addend` at `base + address`. */
export interface Relocation {
  readonly address: number;
  readonly addend: bigint;
}

const DT_RELA = 7;
const DT_RELASZ = 8;
const RELA_BYTES = 24;
const RELATIVE: Record<Architecture, number> = { x86_64: 8, aarch64: 1027 };

export function relativeRelocations(bytes: Uint8Array, elf: Elf): Relocation[] {
  const dynamic = elf.segments.find((segment) => segment.type === SegmentType.DYNAMIC);
  if (!dynamic) return [];
  const view = viewOf(bytes);
  const tags = new Map<number, number>();
  const end = Math.min(dynamic.offset + dynamic.fileSize, bytes.length);
  for (let at = dynamic.offset; at + 16 <= end && word(view, at) !== 0; at += 16) {
    tags.set(word(view, at), word(view, at + 8));
  }

  const table = tags.get(DT_RELA) ?? 0;
  const size = tags.get(DT_RELASZ) ?? 0;
  if (size === 0) return [];
  const home = elf.loads.find((segment) => contains(segment, table));
  if (!home || table + size > home.address + home.fileSize) {
    throw new ElfError('has a relocation table outside its segments');
  }

  const relocations: Relocation[] = [];
  const start = home.offset + table - home.address;
  for (let at = start; at + RELA_BYTES <= start + size; at += RELA_BYTES) {
    if (view.getUint32(at + 8, true) !== RELATIVE[elf.arch]) continue;
    const address = word(view, at);
    if (!elf.loads.some((load) => contains(load, address) && contains(load, address + 7))) {
      throw new ElfError(`has a relocation at 0x${address.toString(16)}, outside its segments`);
    }
    relocations.push({ address, addend: view.getBigInt64(at + 16, true) });
  }
  return relocations;
}

function contains(segment: ElfSegment, address: number): boolean {
  return address >= segment.address && address < segment.address + segment.memorySize;
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Rounds above 2^53, where every value is out of range anyway. */
function word(view: DataView, at: number): number {
  return Number(view.getBigUint64(at, true));
}
