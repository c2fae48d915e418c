import { Random } from '../../emulator/support/random';

/** A machine state as 32-bit words, laid out as in harness.c. These are word indices. */
export const Part = { X: 0, NZCV: 64, FPCR: 65, FPSR: 66, V: 68, MEMORY: 196 } as const;
export const MEMORY_BYTES = 128;
export const STATE_WORDS = Part.MEMORY + MEMORY_BYTES / 4;

const INEXACT = 0x10;
const ALL_EXCEPTIONS = 0x9f;

type Maker = (random: Random, bits: number) => bigint;

/** Near zero, a power of two, or a lane's width (for shifts), and either sign. */
const edgeInteger: Maker = (random, bits) => {
  const power = random.pick([0, 3, 4, 5, 6, bits / 2 - 1, bits / 2, bits - 1, random.below(bits)]);
  const value = (1n << BigInt(power)) + BigInt(random.below(4) - 2);
  return random.oneIn(3) ? -value : value;
};

const anyBits: Maker = (random, bits) => random.bits(bits);

function float(
  exponentOf: (random: Random, bias: number, precision: number) => number,
  fractionOf: Maker,
): Maker {
  return (random, bits) => {
    const [bias, precision] = bits === 32 ? [127, 24] : [1023, 53];
    const top = BigInt(random.below(2) * (2 * bias + 2) + exponentOf(random, bias, precision));
    const fraction = BigInt.asUintN(precision - 1, fractionOf(random, precision - 1));
    return (top << BigInt(precision - 1)) | fraction;
  };
}

const edgeFraction: Maker = (random, bits) =>
  random.pick([0n, 0n, 1n, -1n, 1n << BigInt(bits - 1), random.bits(bits)]);

/** Zeros, subnormals, infinities and NaNs, and numbers whose products are near those. */
const extremeFloat = float(
  (random, bias) =>
    random.pick([0, 0, 1, 2, bias >> 1, bias - 1, bias, 2 * bias - 1, 2 * bias, 2 * bias + 1]),
  edgeFraction,
);
const nanOrZero = float((random, bias) => random.pick([0, 2 * bias + 1]), edgeFraction);
/** Around the limits of integers and of narrower formats. */
const boundaryFloat = float(
  (random, bias) =>
    bias +
    random.pick([
      -127, -126, -25, -24, -15, -2, -1, 0, 1, 15, 16, 22, 30, 31, 32, 51, 62, 63, 64, 127,
    ]),
  edgeFraction,
);
const ordinaryFloat = float((random, bias) => bias - 4 + random.below(12), anyBits);
/** Products of these fall just short of half a unit of others, where rounding twice goes wrong. */
const nearTie: Maker = (random, bits) => {
  const [bias, precision] = bits === 32 ? [127n, 24n] : [1023n, 53n];
  const one = bias << (precision - 1n);
  const magnitude = random.pick([one + 1n, one - 2n, one + (precision << (precision - 1n)) + 1n]);
  return magnitude | (BigInt(random.below(2)) << BigInt(bits - 1));
};

const INTEGER_KINDS = [8, 16, 32, 64].flatMap((bits) => [
  { bits, makers: [edgeInteger] },
  { bits, makers: [edgeInteger, anyBits] },
]);
const FLOAT_KINDS = [32, 64].flatMap((bits) =>
  [
    [extremeFloat],
    [extremeFloat, nanOrZero, ordinaryFloat],
    [boundaryFloat],
    [ordinaryFloat],
    [nearTie],
    [anyBits, boundaryFloat],
  ].map((makers) => ({ bits, makers })),
);

/** Fills 64 bits at a time. Some sources have few values, so that operands are often equal. */
function source(random: Random, { bits, makers }: { bits: number; makers: Maker[] }) {
  const fresh = () => {
    let value = 0n;
    for (let at = 0; at < 64; at += bits) {
      value |= BigInt.asUintN(bits, random.pick(makers)(random, bits)) << BigInt(at);
    }
    return value;
  };
  const few = [fresh(), fresh()];
  return random.oneIn(5) ? () => random.pick(few) : fresh;
}

function makeState(random: Random, floats: boolean) {
  const state = new Int32Array(STATE_WORDS);
  const quads = new BigUint64Array(state.buffer);
  const general = source(random, random.pick(INTEGER_KINDS.slice(random.oneIn(4) ? 0 : 4)));
  const vector = source(random, random.pick(floats ? FLOAT_KINDS : INTEGER_KINDS));
  for (let at = 0; at < quads.length; at++) {
    quads[at] = at >= Part.V / 2 && at < Part.MEMORY / 2 ? vector() : general();
  }
  state.fill(0, Part.NZCV, Part.V);
  state[Part.NZCV] = random.below(16) << 28;
  state[Part.FPCR] = random.oneIn(3) ? random.below(32) << 22 : 0;
  // The flags that are already set decide what the host's arithmetic is trusted with.
  state[Part.FPSR] = random.pick([0, 0, INEXACT, INEXACT, INEXACT, ALL_EXCEPTIONS, 1 << 27]);
  return state;
}

const POOL_SIZE = 1024;

/** States for integer instructions, then as many for floating-point ones. */
export const POOL = Array.from({ length: 2 * POOL_SIZE }, (_, index) =>
  makeState(new Random(index * 7919), index >= POOL_SIZE),
);

export function pickState(random: Random, floats: boolean) {
  return random.below(POOL_SIZE) + (floats ? POOL_SIZE : 0);
}

export function digest(states: Int32Array) {
  let hash = 0;
  for (let at = 0; at < states.length; at++) {
    hash = Math.imul(hash ^ states[at], 0x2c1b3c6d);
    hash ^= hash >>> 15;
  }
  return (hash >>> 8).toString(16).padStart(6, '0');
}

/** The name of the register or memory that a word of a state belongs to. */
export function nameOfWord(word: number) {
  if (word >= Part.MEMORY) return `memory+${4 * (word - Part.MEMORY)}`;
  if (word >= Part.V) return `v${(word - Part.V) >> 2}.s[${(word - Part.V) & 3}]`;
  if (word >= Part.NZCV) return ['nzcv', 'fpcr', 'fpsr'][word - Part.NZCV];
  return `x${word >> 1}.${word & 1 ? 'high' : 'low'}`;
}
