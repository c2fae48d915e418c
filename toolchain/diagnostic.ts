/** A place in a file. Lines and columns count from 1; `endColumn` is one past the last character. */
export interface Place {
  file?: string;
  line?: number;
  column?: number;
  endColumn?: number;
}

export interface Note extends Place {
  message: string;
}

export interface Diagnostic extends Note {
  severity: 'error' | 'warning';
  /** The offending source line with its caret, as the compiler drew it. */
  excerpt?: string;
  notes?: Note[];
}

export function errorAt(place: Place, message: string): Diagnostic {
  return { ...place, severity: 'error', message };
}

export function warningAt(place: Place, message: string): Diagnostic {
  return { ...place, severity: 'warning', message };
}

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === 'error';
}

function formatLine(note: Note, kind: string): string {
  const place = [note.file, note.line, note.column].filter((part) => part !== undefined).join(':');
  return `${place === '' ? '' : `${place}: `}${kind}: ${note.message}`;
}

/** The `file:line:column: error: text` form that editors and terminals turn into links. */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  return [
    formatLine(diagnostic, diagnostic.severity),
    ...(diagnostic.excerpt === undefined ? [] : [diagnostic.excerpt]),
    ...(diagnostic.notes ?? []).map((note) => formatLine(note, 'note')),
  ].join('\n');
}

/** The program cannot be built. The message is the first error; `diagnostics` has them all. */
export class BuildError extends Error {
  constructor(readonly diagnostics: Diagnostic[]) {
    const first = diagnostics.find(isError) ?? diagnostics[0];
    super(formatLine(first, first.severity));
    this.name = 'BuildError';
  }
}

export function fail(place: Place, message: string): never {
  throw new BuildError([errorAt(place, message)]);
}

export function failOnErrors(diagnostics: Diagnostic[]): void {
  if (diagnostics.some(isError)) throw new BuildError(diagnostics);
}

/** A mistake in a header is reported by each source that includes it. */
export function withoutRepeats(diagnostics: Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((item) => [formatDiagnostic(item), item])).values()];
}
