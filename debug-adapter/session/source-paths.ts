import { realpathSync } from 'node:fs';
import { posix } from 'node:path';

/** Folder at build time to folder on this machine. */
export type SourceMap = Readonly<Record<string, string>>;

const IGNORES_CASE = process.platform === 'win32' || process.platform === 'darwin';

/**
 * Relates the paths in debug information to the paths an editor uses. One file has many spellings
 * (symbolic links, drive-letter case, a moved tree), and an editor opens a second tab, without
 * breakpoints, unless it gets its own spelling back.
 */
export class SourcePaths {
  private readonly moves: [from: string, to: string][];
  /** Files and folders that the editor has named, by identity. */
  private readonly spellings = new Map<string, string>();
  private readonly realPaths = new Map<string, string>();

  constructor(sourceMap: SourceMap = {}) {
    this.moves = Object.entries(sourceMap)
      .map(([from, to]): [string, string] => [tidy(from), to])
      .sort(([a], [b]) => b.length - a.length);
  }

  /** Notes how the editor spells a path, and with it each folder above. */
  learn(editorPath: string): void {
    this.spellings.set(this.identity(editorPath), editorPath);
    for (let folder = parentOf(editorPath); folder; folder = parentOf(folder)) {
      const identity = this.identity(folder);
      if (!this.spellings.has(identity)) this.spellings.set(identity, folder);
    }
  }

  isSameFile(compiledPath: string, editorPath: string): boolean {
    return this.identity(this.relocate(compiledPath)) === this.identity(editorPath);
  }

  toEditor(compiledPath: string): string {
    const real = this.realPath(this.relocate(compiledPath));
    for (let prefix = real; prefix; prefix = parentOf(prefix)) {
      const spelling = this.spellings.get(fold(prefix));
      if (spelling !== undefined) return append(spelling, real.slice(prefix.length));
    }
    return this.relocate(compiledPath);
  }

  private relocate(compiledPath: string): string {
    const path = tidy(compiledPath);
    for (const [from, to] of this.moves) {
      const rest = path.slice(from.length);
      const atBoundary = rest === '' || rest.startsWith('/');
      if (atBoundary && fold(path.slice(0, from.length)) === fold(from)) return append(to, rest);
    }
    return compiledPath;
  }

  private identity(path: string): string {
    return fold(this.realPath(path));
  }

  private realPath(path: string): string {
    let real = this.realPaths.get(path);
    if (real === undefined) {
      real = tidy(followLinks(path));
      this.realPaths.set(path, real);
    }
    return real;
  }
}

function followLinks(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    // A file that is gone, or was built elsewhere, is known by its name alone.
    return path;
  }
}

/** Forward slashes, no `..`, no trailing slash. */
function tidy(path: string): string {
  return posix.normalize(path.replaceAll('\\', '/')).replace(/\/$/, '');
}

function fold(path: string): string {
  const composed = path.normalize('NFC');
  return IGNORES_CASE || /^[a-z]:/i.test(path) ? composed.toLowerCase() : composed;
}

function parentOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\'), 0));
}

/** Continues a folder with `/a/b`, in the folder's own kind of separator. */
function append(folder: string, rest: string): string {
  const usesBackslash = folder.includes('\\') || /^[a-z]:$/i.test(folder);
  return folder.replace(/[\\/]$/, '') + (usesBackslash ? rest.replaceAll('/', '\\') : rest);
}
