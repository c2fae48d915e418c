import { Decoder, Formatter, FormatterSyntax, RflagsBits } from 'iced-x86';
import { At, CODE_ADDRESS, GENERAL, PAGE_FAULT, STATE_BYTES } from './processors';

const FLAG_BITS = { CF: 0x1, PF: 0x4, AF: 0x10, ZF: 0x40, SF: 0x80, OF: 0x800 };
const CODE_BITS = { C0: 0x100, C1: 0x200, C2: 0x400, C3: 0x4000 };
/** The resume flag, which the host sets for a fault. */
const RESUME = 0x10000;
const STACK_FAULT = 12;
const GENERAL_PROTECTION = 13;

/** Bits to leave out of a comparison, by field. */
export type Ignored = Record<string, bigint>;

export function inspect(bytes: Uint8Array) {
  const decoder = new Decoder(64, bytes, 0);
  decoder.ip = BigInt(CODE_ADDRESS);
  const raw = decoder.decode();
  const pick = (names: object, bits: number) =>
    Object.entries(names).reduce(
      (all, [name, bit]) => all | (bits & RflagsBits[name as 'CF'] ? bit : 0),
      0,
    );
  const formatter = new Formatter(FormatterSyntax.Intel);
  const facts = {
    text: formatter.format(raw),
    flagsRead: pick(FLAG_BITS, raw.rflagsRead),
    flagsModified: pick(FLAG_BITS, raw.rflagsModified),
    flagsUndefined: pick(FLAG_BITS, raw.rflagsUndefined),
    codesUndefined: pick(CODE_BITS, raw.rflagsUndefined),
  };
  for (const object of [decoder, raw, formatter]) object.free();
  return facts;
}

const numbered = (name: string, count: number, at: number, size: number) =>
  Array.from({ length: count }, (_, n) => [`${name}${n}`, at + 16 * n, size] as const);

const FIELDS = [
  ...GENERAL.map((name, n) => [name, 8 * n, 8] as const),
  ['vector', At.VECTOR, 4],
  ['error', At.ERROR, 4],
  ['address', At.ADDRESS, 8],
  ['fctrl', At.FPU, 2],
  ['fstat', At.FPU + 2, 2],
  ['ftag', At.FPU + 4, 1],
  ['mxcsr', At.FPU + 24, 4],
  ...numbered('st', 8, At.FPU + 32, 10),
  ...numbered('xmm', 16, At.FPU + 160, 16),
  ...numbered('data', (STATE_BYTES - At.DATA) / 16, At.DATA, 16),
] as const;

const hex = (state: Buffer, at: number, size: number) =>
  Buffer.from(state.subarray(at, at + size))
    .reverse()
    .toString('hex');

/** A line for each field in which the emulator's result is not the host's. */
export function differences(before: Buffer, host: Buffer, emulated: Buffer, ignored: Ignored) {
  // A non-canonical address is a general protection fault here even if it is based on rsp or rbp.
  if (host[At.VECTOR] === STACK_FAULT) host[At.VECTOR] = GENERAL_PROTECTION;
  const always: Ignored = {
    rflags: BigInt(RESUME),
    address: host[At.VECTOR] === PAGE_FAULT ? 0n : -1n,
    // The host has its own mappings, and reports a read-modify-write as a write from the start.
    error: host[At.VECTOR] === PAGE_FAULT ? 3n : 0n,
  };
  const lines: string[] = [];
  for (const [name, at, size] of FIELDS) {
    let same = true;
    for (let byte = at; byte < at + size; byte++) same &&= host[byte] === emulated[byte];
    if (same) continue;
    const [was, expected, got] = [before, host, emulated].map((state) => hex(state, at, size));
    const loose = (always[name] ?? 0n) | (ignored[name] ?? ignored[name.replace(/\d+$/, '')] ?? 0n);
    if (((BigInt(`0x${expected}`) ^ BigInt(`0x${got}`)) & ~loose) === 0n) continue;
    lines.push(`${name}: was ${was}, host ${expected}, emulator ${got}`);
  }
  return lines;
}
