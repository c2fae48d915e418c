/** Compares a tree of variables, as the user sees it, with what GDB saw. */

import type { Variable } from '../../../debug-adapter/values';
import type { GdbValue } from './gdb';

export interface Row {
  name: string;
  text: string;
  children(): Promise<Row[]>;
}

export const rowOf = (variable: Variable): Row => ({
  name: variable.name,
  text: variable.display(),
  children: async () => variable.children().map(rowOf),
});

const OPTIMISED_OUT = '<optimised out>';

export class Comparison {
  readonly differences: string[] = [];
  /** How many scalars had a value in both debuggers, and the same one. */
  agreed = 0;

  constructor(readonly rules: { sameAddresses: boolean; mayBeOptimisedOut: boolean }) {}

  async rows(place: string, rows: Row[], expected: Record<string, GdbValue>) {
    for (const [name, value] of Object.entries(expected)) {
      const row = rows.find((known) => (name === '*' ? known.name[0] : known.name) === name);
      if (row) await this.row(`${place} ${name}`, row, value);
      else if (!this.rules.mayBeOptimisedOut && !isMissing(value))
        this.differences.push(`${place}: no ${name}`);
    }
  }

  private async row(place: string, row: Row, value: GdbValue) {
    if (row.text === OPTIMISED_OUT && (this.rules.mayBeOptimisedOut || isMissing(value))) return;
    const isLeaf = value.pointer !== undefined || !value.children;
    if (isLeaf && !this.matches(row.text, value)) {
      const gdb = JSON.stringify({ ...value, children: undefined });
      this.differences.push(`${place}: ${row.text}, but GDB has ${gdb}`);
      return;
    }
    this.agreed += Number(isLeaf);
    if (value.children) await this.rows(place, await row.children(), value.children);
  }

  private matches(text: string, value: GdbValue) {
    if (value.missing) return text.startsWith('<');
    if (value.float !== undefined) {
      const round = value.size === 4 ? Math.fround : Number;
      const parse = (digits: string) => round(Number(digits.replace('inf', 'Infinity')));
      return Object.is(parse(text), parse(value.float));
    }
    if (value.pointer === undefined) return text.replace(/ '.*'$/, '') === value.text;
    const [address] = text.split(' ');
    const sameTarget = this.rules.sameAddresses
      ? address === value.pointer
      : address.startsWith('0x') && (address === '0x0') === (value.pointer === '0x0');
    return sameTarget && (value.suffix === undefined || text === `${address} ${value.suffix}`);
  }
}

function isMissing(value: GdbValue): boolean {
  if (value.pointer !== undefined || !value.children) return value.missing === true;
  return Object.values(value.children).every(isMissing);
}
