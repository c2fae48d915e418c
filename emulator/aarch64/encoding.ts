import type { Builder } from '../ir/builder';

/** An instruction's fields, unsigned, under the names that its pattern gives them, and `pc`. */
export type Fields = Readonly<Record<string, number>>;
export type Lifter = (b: Builder, fields: Fields) => void;
export type Check = (fields: Fields) => boolean;

/**
 * A pattern lists the bits of an instruction from the top, as in `sf 00 100101 hw:2 imm:16 Rd`.
 * Digits must match. A name is a field: of five bits if it is a register such as `Rd`, and else of
 * one, unless a width follows it. Fields with the same name are joined.
 */
export interface Pattern {
  readonly pattern: string;
  /** Rules out the reserved values of fields. */
  readonly allows?: Check;
}

export interface Encoding extends Pattern {
  readonly name: string;
  readonly lift: Lifter;
}

/** `opcode` has a word for each `_` of the family's layout. Commas join parts into one word. */
export type Row = readonly [name: string, opcode: string, lift: Lifter, allows?: Check];

export function fillLayout(layout: string, opcode: string): string {
  const words = opcode.split(' ');
  return layout.replace(/_/g, () => words.shift()!);
}

/** Instructions that share a layout, and perhaps a check. */
export function family(layout: string, rows: readonly Row[], allows?: Check): Encoding[] {
  return rows.map(([name, opcode, lift, ownCheck]) => ({
    name,
    pattern: fillLayout(layout, opcode),
    lift,
    allows: ownCheck ?? allows,
  }));
}

export function single(name: string, pattern: string, lift: Lifter, allows?: Check): Encoding {
  return { name, pattern, lift, allows };
}

/** Reads a field of `bits` bits as two's complement. */
export function signed(field: number, bits: number): number {
  return (field << (32 - bits)) >> (32 - bits);
}
