import { type Architecture, ElfError, parseElf } from '../kernel/abi';
import { fail, type Place } from './diagnostic';
import { readInput } from './files';

const MAX_EXECUTABLE_MIB = 256;

export interface Executable {
  file: string;
  bytes: Uint8Array;
  arch: Architecture;
}

/** Reads an ELF and makes sure that the loaders will take it. */
export function readExecutable(file: string, namedAt: Place): Executable {
  const bytes = readInput(file, MAX_EXECUTABLE_MIB, namedAt);
  try {
    return { file, bytes, arch: parseElf(bytes).arch };
  } catch (error) {
    if (!(error instanceof ElfError)) throw error;
    return fail(namedAt, `${file} ${error.message}`);
  }
}
