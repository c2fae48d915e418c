/** One named number of the ABI. */
export interface Entry {
  readonly value: number;
  readonly doc: string;
}

export type Table = Readonly<Record<string, Entry>>;

export function entry(value: number, doc: string): Entry {
  return { value, doc };
}

/** The numbers of a table by name, as code uses them: `Err.NOT_FOUND`. */
export function valuesOf<T extends Table>(table: T): { readonly [Name in keyof T]: number } {
  const pairs = Object.entries(table).map(([name, { value }]) => [name, value]);
  return Object.freeze(Object.fromEntries(pairs));
}

/** The first name that a table gives to a number. */
export function nameOf<T extends Table>(table: T, value: number): (keyof T & string) | undefined {
  return Object.keys(table).find((name) => table[name].value === value);
}

/** The names of the bits set in a mask, in table order. */
export function namesOfBits<T extends Table>(table: T, mask: number): (keyof T & string)[] {
  return Object.keys(table).filter((name) => (table[name].value & mask) !== 0);
}
