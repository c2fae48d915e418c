import type { Routine } from './value';

/** The upper 64 bits of an unsigned 128-bit product. */
export const multiplyHighUnsigned: Routine = {
  parameters: ['i64', 'i64'],
  result: 'i64',
  body(b, x, y) {
    const [xLow, xHigh] = [b.truncate(x, 32), b.shrU(x, 32)];
    const [yLow, yHigh] = [b.truncate(y, 32), b.shrU(y, 32)];
    const middle = b.add(b.mul(xHigh, yLow), b.shrU(b.mul(xLow, yLow), 32));
    const carries = b.add(b.mul(xLow, yHigh), b.truncate(middle, 32));
    return b.add(b.add(b.mul(xHigh, yHigh), b.shrU(middle, 32)), b.shrU(carries, 32));
  },
};

/** The upper 64 bits of a signed 128-bit product. */
export const multiplyHighSigned: Routine = {
  parameters: ['i64', 'i64'],
  result: 'i64',
  body(b, x, y) {
    const correction = b.add(b.and(b.shrS(x, 63), y), b.and(b.shrS(y, 63), x));
    return b.sub(b.invoke(multiplyHighUnsigned, x, y), correction);
  },
};

export const reverseBytes: Routine = {
  parameters: ['i64'],
  result: 'i64',
  body(b, value) {
    for (const [bits, even] of [
      [8, 0x00ff00ff00ff00ffn],
      [16, 0x0000ffff0000ffffn],
    ] as const) {
      value = b.or(b.shl(b.and(value, even), bits), b.and(b.shrU(value, bits), even));
    }
    return b.op('i64.rotl', value, 32);
  },
};

/** Routines that every front end may invoke without listing them. */
export const COMMON_ROUTINES = [multiplyHighUnsigned, multiplyHighSigned, reverseBytes];
