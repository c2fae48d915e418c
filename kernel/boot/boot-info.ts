import type { Architecture, Framebuffer, PhysicalRange } from '../../emulator';
import { alignUp, packWords, TWO_TO_32 } from '../word';

/** What the bootloader tells the kernel, in a block of type-length-value records. */
export interface BootInfo {
  readonly arch: Architecture;
  readonly usable: readonly PhysicalRange[];
  readonly kernelImage?: PhysicalRange;
  readonly initrd?: PhysicalRange;
  readonly framebuffer?: Framebuffer;
}

const MAGIC = 0x53414c5459424f4fn;
const VERSION = 1;
const HEADER_BYTES = 24;
const RECORD_HEADER_BYTES = 8;
const ARCH_NUMBERS: readonly (Architecture | undefined)[] = [undefined, 'x86_64', 'aarch64'];
const RecordType = { END: 0, MEMORY_MAP: 1, KERNEL_IMAGE: 2, INITRD: 3, FRAMEBUFFER: 5 } as const;
const MAP_ENTRY_WORDS = 3;
const USABLE = 1;

export function encodeBootInfo({
  arch,
  usable,
  kernelImage,
  initrd,
  framebuffer: screen,
}: BootInfo): Uint8Array {
  const record = (type: number, words: number[]): number[] => [
    words.length * 8 * TWO_TO_32 + type,
    ...words,
  ];
  const records = [
    record(
      RecordType.MEMORY_MAP,
      usable.flatMap(({ base, size }) => [base, size, USABLE]),
    ),
    kernelImage ? record(RecordType.KERNEL_IMAGE, [kernelImage.base, kernelImage.size]) : [],
    initrd ? record(RecordType.INITRD, [initrd.base, initrd.size]) : [],
    screen
      ? record(RecordType.FRAMEBUFFER, [
          screen.base,
          screen.size,
          screen.width,
          screen.height,
          screen.pitch,
          screen.bitsPerPixel,
        ])
      : [],
    record(RecordType.END, []),
  ].flat();
  const bytes = HEADER_BYTES + records.length * 8;
  const versions = bytes * TWO_TO_32 + (ARCH_NUMBERS.indexOf(arch) << 16) + VERSION;
  return packWords([MAGIC, versions, 0, ...records]);
}

/** Returns what is wrong with a block that cannot be read. Unknown records are skipped. */
export function parseBootInfo(block: Uint8Array): BootInfo | string {
  const view = new DataView(block.buffer, block.byteOffset, block.byteLength);
  if (block.length < HEADER_BYTES || view.getBigUint64(0, true) !== MAGIC)
    return 'it has the wrong magic number';
  if (view.getUint16(8, true) !== VERSION) return `it has version ${view.getUint16(8, true)}`;
  const arch = ARCH_NUMBERS[view.getUint16(10, true)];
  if (!arch) return 'it is for an unknown architecture';

  const end = Math.min(view.getUint32(12, true), block.length);
  let info: BootInfo = { arch, usable: [] };
  for (let at = HEADER_BYTES; at + RECORD_HEADER_BYTES <= end;) {
    const type = view.getUint16(at, true);
    const data = at + RECORD_HEADER_BYTES;
    if (type === RecordType.END) return info;
    at = data + alignUp(view.getUint32(at + 4, true), 8);
    if (at > end) break;
    const words = Array.from({ length: (at - data) / 8 }, (_, i) =>
      Number(view.getBigUint64(data + i * 8, true)),
    );
    info = { ...info, ...decodeRecord(type, words) };
  }
  return 'it has no end record';
}

function decodeRecord(type: number, words: number[]): Partial<BootInfo> {
  const [base = 0, size = 0, width = 0, height = 0, pitch = 0, bitsPerPixel = 0] = words;
  if (type === RecordType.KERNEL_IMAGE) return { kernelImage: { base, size } };
  if (type === RecordType.INITRD) return { initrd: { base, size } };
  if (type === RecordType.FRAMEBUFFER)
    return { framebuffer: { base, size, width, height, pitch, bitsPerPixel } };
  if (type !== RecordType.MEMORY_MAP) return {};
  const usable: PhysicalRange[] = [];
  for (let at = 0; at + MAP_ENTRY_WORDS <= words.length; at += MAP_ENTRY_WORDS) {
    if (words[at + 2] === USABLE) usable.push({ base: words[at], size: words[at + 1] });
  }
  return { usable };
}
