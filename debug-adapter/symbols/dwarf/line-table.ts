import type { AddressRange, LineSpan } from '../model';
import { lastAtOrBefore, RangeIndex } from '../range-index';
import { Attribute } from './constants';
import { readLineHeader, type LineHeader } from './line-header';
import { readSequences, type LineRow, type LineSequence } from './line-program';
import type { Unit } from './unit';

/** One unit's mapping between addresses and lines. Its rows are decoded on first use. */
export class LineTable {
  private readonly header?: LineHeader;
  private decoded?: { linked: RangeIndex<LineSequence>; discarded: LineSequence[] };

  constructor(private readonly unit: Unit) {
    const offset = unit.root.number(Attribute.StmtList);
    if (offset === undefined) return;
    this.header = unit.elf.damage.attempt('.debug_line', () => readLineHeader(unit, offset));
  }

  get files(): readonly string[] {
    return this.header?.files ?? [];
  }

  get sequences(): RangeIndex<LineSequence> {
    return this.decode().linked;
  }

  /** The rows of functions that the linker left out. Their addresses mean nothing. */
  get discardedSequences(): readonly LineSequence[] {
    return this.decode().discarded;
  }

  spanAt(address: number): LineSpan | undefined {
    const sequence = this.sequences.find(address);
    if (!sequence || sequence.rows.length === 0) return undefined;
    const { rows } = sequence;
    const last = Math.max(lastAtOrBefore(rows, address), 0);
    const row = principalRow(rows, last);
    const sameLine = (other?: LineRow): boolean =>
      other?.line === row.line && other.file === row.file;
    let first = last;
    while (sameLine(rows[first]) && sameLine(rows[first - 1])) first--;
    let next = last + 1;
    while (sameLine(rows[next])) next++;
    return {
      file: row.file,
      line: row.line,
      column: row.column,
      start: first === 0 ? sequence.start : rows[first].start,
      end: rows[next]?.start ?? sequence.end,
      beginsStatement: row.isStatement && row.start === address,
    };
  }

  /** Clang and rustc mark the end of the prologue. With GCC it is the function's second row. */
  prologueEnd({ start, end }: AddressRange): number {
    const rows = (this.sequences.find(start)?.rows ?? []).filter(
      (row) => row.start >= start && row.start < end,
    );
    return (rows.find((row) => row.endsPrologue) ?? rows[1])?.start ?? start;
  }

  private decode(): NonNullable<LineTable['decoded']> {
    if (this.decoded) return this.decoded;
    const { header } = this;
    const { elf } = this.unit;
    const linked: LineSequence[] = [];
    const discarded: LineSequence[] = [];
    elf.damage.attempt('.debug_line', () => {
      for (const sequence of header ? readSequences(header, elf.bias) : []) {
        sequence.rows = sequence.rows.filter((row) => row.start < sequence.end);
        (elf.isCode(sequence.start) ? linked : discarded).push(sequence);
      }
    });
    return (this.decoded = { linked: new RangeIndex(linked), discarded });
  }
}

/** Several rows can share an address: the last statement among them describes it best. */
function principalRow(rows: readonly LineRow[], last: number): LineRow {
  for (let index = last; rows[index]?.start === rows[last].start; index--) {
    if (rows[index].isStatement) return rows[index];
  }
  return rows[last];
}
