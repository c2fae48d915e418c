import path from 'node:path';
import type { SourcePosition } from '../symbols';

/** `file:line`, which terminals turn into a link. Files below the current folder are relative. */
export function place({ file, line }: SourcePosition): string {
  const relative = path.relative('', file);
  return `${relative.startsWith('..') ? file : relative}:${line}`;
}

/** `file:line` without the folder, for a sentence. */
export function shortPlace({ file, line }: SourcePosition): string {
  return `${path.basename(file)}:${line}`;
}

/** Rows as aligned columns. */
export function table(rows: readonly (readonly string[])[]): string {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  }
  const lines = rows.map((row) => row.map((cell, column) => cell.padEnd(widths[column])));
  return lines.map((cells) => cells.join('  ').trimEnd()).join('\n');
}

/** What happened, why, and what to do about it. */
export interface Explanation {
  /** A few words that name the kind of trouble. */
  title: string;
  /** Whole sentences, like the remedy. */
  cause: string;
  remedy?: string;
}

export function inFull({ cause, remedy }: Explanation): string {
  return remedy ? `${cause} ${remedy}` : cause;
}
