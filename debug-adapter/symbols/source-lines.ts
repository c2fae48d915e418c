/** From source lines to addresses. */

import { Tag } from './dwarf/constants';
import type { LineRow, LineSequence } from './dwarf/line-program';
import type { Unit } from './dwarf/unit';
import { callSiteOf, entryAddress } from './functions';
import type { AddressRange, ResolvedLine } from './model';
import type { Program } from './program';

type Statement = Pick<LineRow, 'line' | 'start'>;

const unitsNaming = (program: Program, file: string): Unit[] =>
  program.debugInfo.units.filter((unit) => unit.lines.files.includes(file));

const statementRows = (sequences: readonly LineSequence[], file: string): LineRow[] =>
  sequences.flatMap(({ rows }) => rows.filter((row) => row.isStatement && row.file === file));

function statementsIn(program: Program, file: string): Statement[] {
  return unitsNaming(program, file).flatMap((unit) => {
    const rows = statementRows(unit.lines.sequences.items, file);
    const linesWithRows = new Set(rows.map((row) => row.line));
    // A line that is nothing but an inlined call may have no row of its own.
    const calls = [...unit.entries.values()].flatMap((entry) => {
      const site = entry.tag === Tag.InlinedSubroutine && entry.ranges[0] && callSiteOf(entry);
      const isBare = site && site.file === file && !linesWithRows.has(site.line);
      return isBare ? { line: site.line, start: entryAddress(entry) } : [];
    });
    return [...rows, ...calls];
  });
}

export function linesWithCode(program: Program, file: string): number[] {
  const lines = new Set(statementsIn(program, file).map(({ line }) => line));
  return [...lines].sort((a, b) => a - b);
}

export function codeRangesOf(program: Program, file: string): AddressRange[] {
  const ranges: AddressRange[] = [];
  const sequences = unitsNaming(program, file).flatMap((unit) => unit.lines.sequences.items);
  for (const { start, end, rows } of sequences) {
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
  const nextLine = (list: Statement[]): number =>
    list.reduce((best, { line }) => (line >= wanted ? Math.min(best, line) : best), Infinity);
  const statements = statementsIn(program, file);
  const line = nextLine(statements);
  // A breakpoint in a function that the linker discarded must not slide into the next function.
  const discarded = unitsNaming(program, file).flatMap((unit) => unit.lines.discardedSequences);
  if (line === Infinity || nextLine(statementRows(discarded, file)) < line) return undefined;

  const candidates = statements.filter((statement) => statement.line === line);
  const starts = firstInEachCall(
    program,
    candidates.map(({ start }) => start),
  );
  const addresses = starts.map((address) => {
    const holder = program.functionAt(address);
    return holder?.entry === address ? holder.bodyStart : address;
  });
  const reached = addresses[0] === starts[0] ? undefined : program.lineAt(addresses[0]);
  return { line: reached?.file === file ? reached.line : line, addresses: [...new Set(addresses)] };
}

/** A line such as the head of a loop has several statements. One stop each time round is enough. */
function firstInEachCall(program: Program, addresses: number[]): number[] {
  const firsts = new Map<unknown, number>();
  for (const address of addresses.toSorted((a, b) => a - b)) {
    const scopes = program.debugInfo.scopesAt(address);
    const call = scopes.findLast((scope) => scope.tag !== Tag.LexicalBlock) ?? address;
    if (!firsts.has(call)) firsts.set(call, address);
  }
  return [...firsts.values()];
}
