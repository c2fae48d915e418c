import type { Builder } from '../../ir/builder';
import type { Value } from '../../ir/value';
import { type Check, type Encoding, type Fields, fillLayout } from '../encoding';
import { readVector, writeVector } from '../operands';
import { Lanes } from './lanes';

/** What a lifter of Advanced SIMD works with. */
export class Operands {
  /** Signed, unless the instruction has a field `U` that is set. */
  readonly lanes: Lanes;
  /** For an instruction that widens or narrows: it is the form that ends in `2`. */
  readonly upper: boolean;

  constructor(
    readonly b: Builder,
    readonly fields: Fields,
    size: number,
  ) {
    const { Q, U } = fields;
    this.lanes = new Lanes(b, 8 << size, !U, Q === undefined ? 8 << size : 64 << Q);
    this.upper = Q === 1;
  }

  get n(): Value {
    return readVector(this.b, this.fields.Rn);
  }

  /** The second source, or its indexed element in every lane. */
  get m(): Value {
    const { b, lanes } = this;
    const { Rm, H, L } = this.fields;
    if (H === undefined) return readVector(b, Rm);
    // For halfwords, the top bit of the register field is the bottom bit of the index.
    const vector = readVector(b, lanes.bits === 16 ? Rm & 15 : Rm);
    const index = ((H << 2) | (L << 1) | (Rm >> 4)) >> Math.log2(lanes.bits / 16);
    return lanes.permute(vector, vector, () => index);
  }

  get d(): Value {
    return readVector(this.b, this.fields.Rd);
  }

  /** The amounts of a shift by an immediate. */
  get leftShift(): number {
    return this.fields.shift - this.lanes.bits;
  }

  get rightShift(): number {
    return 2 * this.lanes.bits - this.fields.shift;
  }

  write(value: Value, usedBits = this.lanes.usedBits): void {
    writeVector(this.b, this.fields.Rd, value, usedBits);
  }

  /** Writes the low half of `value` to the half of the destination that the form names. */
  writeHalf(value: Value): void {
    this.write(this.upper ? this.b.shuffle(this.d, value, [0, 2]) : value);
  }
}

export type SimdLifter = (x: Operands) => void;

/**
 * `sizes` has a letter for each lane size that exists: `bhsd` for vectors and `BHSD` for scalars.
 * Where lanes widen or narrow, it is the narrow size. The opcode's first word is the U bit.
 */
export type SimdRow = readonly [name: string, opcode: string, sizes: string, lift: SimdLifter];

/** A class of instructions: its pattern from bit 24 down, and the lane size that its fields give. */
export interface Layout {
  readonly pattern: string;
  size(fields: Fields): number;
  readonly allows?: Check;
}

const integerSize = ({ size }: Fields): number => size;
const floatSize = ({ double }: Fields): number => 2 + double;

export const THREE_SAME: Layout = { pattern: '0 size:2 1 Rm _ 1 Rn Rd', size: integerSize };
export const THREE_DIFFERENT: Layout = { pattern: '0 size:2 1 Rm _ 00 Rn Rd', size: integerSize };
export const TWO_REGISTER: Layout = { pattern: '0 size:2 10000 _ 10 Rn Rd', size: integerSize };
export const BY_ELEMENT: Layout = { pattern: '1 size:2 L Rm _ H 0 Rn Rd', size: integerSize };
export const ACROSS: Layout = {
  pattern: '0 size:2 11000 _ 10 Rn Rd',
  size: integerSize,
  allows: ({ Q, size }) => Q !== 0 || size < 2,
};
export const SHIFT: Layout = {
  pattern: '10 shift:7 _ 1 Rn Rd',
  size: ({ shift }) => 28 - Math.clz32(shift),
};

export const FLOAT_THREE_SAME: Layout = { pattern: '0 _ double 1 Rm _ 1 Rn Rd', size: floatSize };
export const FLOAT_TWO_REGISTER: Layout = {
  pattern: '0 _ double 10000 _ 10 Rn Rd',
  size: floatSize,
};
export const FLOAT_RESIZE: Layout = { ...FLOAT_TWO_REGISTER, size: ({ double }) => 1 + double };
export const FLOAT_BY_ELEMENT: Layout = {
  pattern: '1 1 double L Rm _ H 0 Rn Rd',
  size: floatSize,
  allows: ({ double, L }) => !(double && L),
};
export const FLOAT_ACROSS: Layout = {
  pattern: '0 _ double 11000 _ 10 Rn Rd',
  size: floatSize,
  allows: ({ Q }) => Q !== 0,
};

const FORMS = [
  { prefix: '0 Q _ 0111', letters: 'bhsd' },
  { prefix: '01 _ 1111', letters: 'BHSD' },
];

/** The vector and scalar encodings of each row. */
export function simd(layout: Layout, rows: readonly SimdRow[]): Encoding[] {
  return rows.flatMap(([name, opcode, sizes, lift]) =>
    FORMS.filter(({ letters }) => [...letters].some((letter) => sizes.includes(letter))).map(
      ({ prefix, letters }): Encoding => ({
        name,
        pattern: fillLayout(`${prefix} ${layout.pattern}`, opcode),
        lift: (b, fields) => lift(new Operands(b, fields, layout.size(fields))),
        allows(fields) {
          const letter = letters[layout.size(fields)];
          // A vector has at least two lanes.
          if (!letter || !sizes.includes(letter) || (letter === 'd' && !fields.Q)) return false;
          return layout.allows?.(fields) ?? true;
        },
      }),
    ),
  );
}

export type Unary = (v: Lanes, x: Value) => Value;
export type Binary = (v: Lanes, x: Value, y: Value) => Value;

export function unary(operation: Unary): SimdLifter {
  return (x) => x.write(operation(x.lanes, x.n));
}

/** With `accumulate`, the result is combined into the destination. */
export function binary(operation: Binary, accumulate?: Binary): SimdLifter {
  return (x) => {
    const result = operation(x.lanes, x.n, x.m);
    x.write(accumulate ? accumulate(x.lanes, x.d, result) : result);
  };
}
