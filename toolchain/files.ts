import { randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fail, type Place } from './diagnostic';

const MIB = 1024 * 1024;

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the folder is read-only',
  ENOSPC: 'the disk is full',
  ELOOP: 'its symbolic links form a loop',
};

export function describeFileError(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return FILE_PROBLEMS[code] ?? message;
}

/** Reads a file that the user named. `namedAt` is the line that names it, if there is one. */
export function readInput(file: string, limitMiB: number, namedAt?: Place): Buffer {
  let problem: string;
  try {
    const stats = statSync(file);
    if (!stats.isFile()) problem = 'it is not a regular file';
    else if (stats.size > limitMiB * MIB) problem = `it is over the limit of ${limitMiB} MiB`;
    else return readFileSync(file);
  } catch (error) {
    problem = describeFileError(error);
  }
  return fail(namedAt ?? {}, `cannot read ${file}: ${problem}`);
}

/** A reader, or a run cut short, sees the old file or the new one and never a part. */
export function writeAtomically(file: string, contents: Uint8Array | string): void {
  mkdirSync(path.dirname(file), { recursive: true });
  const partial = `${file}.${randomUUID()}.partial`;
  writeFileSync(partial, contents);
  renameSync(partial, file);
}

function utf16Encoding([first, second]: Uint8Array): string | undefined {
  // With no byte-order mark, the zero half of a leading ASCII character gives the order away.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return undefined;
}

export function isUtf16(bytes: Uint8Array): boolean {
  return utf16Encoding(bytes) !== undefined;
}

/** Decodes text as people save it: UTF-8 or UTF-16, marked or not, and otherwise Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return new TextDecoder(utf16Encoding(bytes) ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('latin1').decode(bytes);
  }
}

/** For file operations that are only a convenience, whose failure changes nothing. */
export function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
