import type { Helper } from '../../ir/builder';
import type { Value } from '../../ir/value';
import { Flag, setAllFlags } from '../flags';
import type { Lifter, Lifters } from '../lifter';
import { RAX, RCX, RDX, XMM } from '../state';

/** SSE4.2's string comparisons. */

const Control = { WORDS: 1, SIGNED: 2, NEGATE: 0x10, ONLY_VALID: 0x20, EXPAND: 0x40 } as const;
/** The length of a string that ends at its first zero. */
const IMPLICIT = 0x100;

/** Whether position `at` of the text matches, for each way of aggregating. */
const AGGREGATIONS: ((pattern: number[], text: number[], at: number, size: number) => boolean)[] = [
  (set, text, at) => set.includes(text[at]),
  (bounds, text, at) =>
    bounds.some(
      (low, index) => index % 2 === 0 && low <= text[at] && text[at] <= bounds[index + 1],
    ),
  (pattern, text, at) => pattern[at] === text[at],
  (pattern, text, at, size) =>
    pattern.every((element, index) => at + index >= size || element === text[at + index]),
];

function elements(vector: bigint, length: number, control: number): number[] {
  const bits = control & Control.WORDS ? 16 : 8;
  const extend = control & Control.SIGNED ? BigInt.asIntN : BigInt.asUintN;
  const all = Array.from({ length: 128 / bits }, (_, index) =>
    Number(extend(bits, vector >> BigInt(index * bits))),
  );
  return all.slice(0, length === IMPLICIT ? [...all, 0].indexOf(0) : length);
}

/** Gives a bit for each position in the low 16 bits, and RFLAGS above them. */
const compareStrings: Helper = {
  result: 'i32',
  run(_, first, firstLength, second, secondLength, immediate) {
    const control = Number(immediate);
    const size = control & Control.WORDS ? 8 : 16;
    const pattern = elements(first, Number(firstLength), control);
    const text = elements(second, Number(secondLength), control);
    let matches = 0;
    for (let at = 0; at < size; at++) {
      const negated =
        (control & Control.NEGATE) !== 0 && (at < text.length || !(control & Control.ONLY_VALID));
      if (AGGREGATIONS[(control >> 2) & 3](pattern, text, at, size) !== negated) matches |= 1 << at;
    }
    const flags =
      (matches ? Flag.CF : 0) |
      (text.length < size ? Flag.ZF : 0) |
      (pattern.length < size ? Flag.SF : 0) |
      (matches & 1 ? Flag.OF : 0);
    return BigInt(matches | (flags << 16));
  },
};

const LANE_BITS = {
  i8x16: 0x80402010_08040201_80402010_08040201n,
  i16x8: 0x00800040_00200010_00080004_00020001n,
};

/** `lengthBits` is the size of the registers that hold explicit lengths, if there are any. */
function lifter(output: 'index' | 'mask', lengthBits?: number): Lifter {
  return (b, x) => {
    const control = x.immediate(2);
    const size = control & Control.WORDS ? 8 : 16;
    const length = (register: number): Value | number => {
      if (!lengthBits) return IMPLICIT;
      const signed = x.get(register, lengthBits);
      const magnitude = b.select(b.ltS(signed, 0), b.neg(signed), signed);
      return b.select(b.ltU(magnitude, size), magnitude, size);
    };
    const text = x.vector(1, { aligned: false });
    const result = b.call(compareStrings, x.vector(0), length(RAX), text, length(RDX), control);
    const matches = b.truncate(result, 16);
    setAllFlags(b, b.shrU(result, 16));

    if (output === 'index') {
      const last = b.xor(b.op('i32.clz', matches), 31);
      const index = control & Control.EXPAND ? last : b.op('i32.ctz', matches);
      x.set(RCX, 32, b.select(matches, index, size));
    } else if (control & Control.EXPAND) {
      const shape = size === 8 ? 'i16x8' : 'i8x16';
      const bytes = Array.from({ length: 16 }, (_, byte) => (size === 8 ? 0 : byte >> 3));
      const spread = b.shuffle(b.withLane('i32x4', 0, 0, matches), 0, bytes);
      b.set(XMM[0], b.op(`${shape}.ne`, b.and(spread, LANE_BITS[shape]), 0));
    } else {
      b.set(XMM[0], b.withLane('i32x4', 0, 0, matches));
    }
  };
}

export const textLifters: Lifters = {
  Pcmpistri: lifter('index'),
  Pcmpistrm: lifter('mask'),
  Pcmpestri: lifter('index', 32),
  Pcmpestrm: lifter('mask', 32),
  Pcmpestri64: lifter('index', 64),
  Pcmpestrm64: lifter('mask', 64),
};
