/** From source lines to the addresses where breakpoints on them go. */

import { Tag } from './dwarf/constants';
import type { LineRow, LineSequence } from './dwarf/line-program';
import type { LineTable } from './dwarf/line-table';
import type { AddressRange, ResolvedLine } from './model';
import type { Program } from './program';

type SequenceChoice = (table: LineTable) => readonly LineSequence[];

const linked: SequenceChoice = (table) => table.sequences.items;

function sequencesNaming(program: Program, file: string, choose: SequenceChoice): LineSequence[] {
  const tables = program.debugInfo.units.map((unit) => unit.lines);
  return tables.filter((table) => table.files.includes(file)).flatMap(choose);
}

function statementsIn(program: Program, file: string, choose: SequenceChoice): LineRow[] {
  return sequencesNaming(program, file, choose).flatMap((sequence) =>
    sequence.rows.filter((row) => row.isStatement && row.file === file),
  );
}

export function linesWithCode(program: Program, file: string): number[] {
  const lines = new Set(statementsIn(program, file, linked).map((row) => row.line));
  return [...lines].sort((a, b) => a - b);
}

export function codeRangesOf(program: Program, file: string): AddressRange[] {
  const ranges: AddressRange[] = [];
  for (const { start, end, rows } of sequencesNaming(program, file, linked)) {
    rows.forEach((row, index) => {
      if (row.file !== file) return;
      const range = { start: index === 0 ? start : row.start, end: rows[index + 1]?.start ?? end };
      const previous = ranges.at(-1);
      if (previous?.end === range.start) previous.end = range.end;
      else if (range.start < range.end) ranges.push(range);
    });
  }
  return ranges;
}

export function resolveLine(
  program: Program,
  file: string,
  wanted: number,
): ResolvedLine | undefined {
  const nextLine = (rows: LineRow[]): number =>
    rows.reduce((best, row) => (row.line >= wanted ? Math.min(best, row.line) : best), Infinity);
  const rows = statementsIn(program, file, linked);
  const line = nextLine(rows);
  // A breakpoint in a function that the linker discarded must not slide into the next function.
  const discarded = statementsIn(program, file, (table) => table.discardedSequences);
  if (line === Infinity || nextLine(discarded) < line) return undefined;

  const candidates = rows.filter((row) => row.line === line).map((row) => row.start);
  const starts = firstInEachCall(program, candidates);
  const addresses = starts.map((address) => {
    const holder = program.functionAt(address);
    return holder?.entry === address ? holder.bodyStart : address;
  });
  const reached = addresses[0] === starts[0] ? undefined : program.lineAt(addresses[0]);
  return {
    line: reached?.file === file ? reached.line : line,
    addresses: [...new Set(addresses)],
  };
}

/** A line such as the head of a loop has several statements. One stop each time through is enough. */
function firstInEachCall(program: Program, addresses: number[]): number[] {
  const firsts = new Map<unknown, number>();
  for (const address of addresses.toSorted((a, b) => a - b)) {
    const scopes = program.debugInfo.scopesAt(address);
    const call = scopes.findLast((scope) => scope.tag !== Tag.LexicalBlock) ?? address;
    if (!firsts.has(call)) firsts.set(call, address);
  }
  return [...firsts.values()];
}
