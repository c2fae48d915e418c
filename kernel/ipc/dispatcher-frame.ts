import type { Architecture, RegisterFile, RegisterModel } from '../../emulator';
import { Sys, WIDE_CONSTANTS } from '../abi';
import { packWords } from '../word';

const MAGIC = WIDE_CONSTANTS.NOTIF_FRAME_MAGIC.value;

/** The frame that a dispatcher is given. It starts with the general registers. */
export interface FrameLayout {
  readonly bytes: number;
  readonly alignment: number;
  readonly fpuOffset: number;
  readonly fpuBytes: number;
  /** Bytes below the stack pointer that the interrupted function may be using. */
  readonly redZone: number;
  /** Bytes between the frame and the dispatcher's stack pointer: a null return address. */
  readonly returnSlot: number;
}

export const FRAME_LAYOUTS: Readonly<Record<Architecture, FrameLayout>> = {
  x86_64: {
    bytes: 1088,
    alignment: 64,
    fpuOffset: 256,
    fpuBytes: 832,
    redZone: 128,
    returnSlot: 8,
  },
  aarch64: { bytes: 864, alignment: 16, fpuOffset: 336, fpuBytes: 528, redZone: 0, returnSlot: 0 },
};

/** The words that follow the registers. */
const Trailer = { MAGIC: 5, HAS_FPU: 6 } as const;

export function encodeFrame(
  model: RegisterModel,
  layout: FrameLayout,
  registers: RegisterFile,
  bits: bigint,
): Uint8Array {
  const general = model.general.map((register) => register.read(registers));
  const call = [Sys.CALL, model.argument(registers, 0), model.argument(registers, 1)];
  const [restart, hasFpu] = [0, 1];
  const frame = new Uint8Array(layout.bytes);
  frame.set(packWords([...general, bits, ...call, restart, MAGIC, hasFpu]));
  frame.set(model.saveFpu(registers), layout.fpuOffset);
  return frame;
}

function wordOf(frame: Uint8Array, index: number): bigint {
  return new DataView(frame.buffer, frame.byteOffset).getBigUint64(index * 8, true);
}

export function hasMagic(model: RegisterModel, frame: Uint8Array): boolean {
  return wordOf(frame, model.general.length + Trailer.MAGIC) === MAGIC;
}

export function restoreFrame(
  model: RegisterModel,
  layout: FrameLayout,
  registers: RegisterFile,
  frame: Uint8Array,
): void {
  model.general.forEach((register, index) => register.write(registers, wordOf(frame, index)));
  if (wordOf(frame, model.general.length + Trailer.HAS_FPU) === 0n) return;
  model.loadFpu(registers, frame.subarray(layout.fpuOffset, layout.fpuOffset + layout.fpuBytes));
}
