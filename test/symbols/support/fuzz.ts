/** Uses every part of the debugger on whatever a fuzz test gives it. */

import { complete, evaluate } from '../../../debug-adapter/expression';
import { Program, unwind, type Target } from '../../../debug-adapter/symbols';
import {
  globalsOf,
  localsOf,
  registersOf,
  returnValueOf,
  ValueError,
  type Variable,
} from '../../../debug-adapter/values';

/** FUZZ_RUNS=100 makes each fuzz test a hundred times longer, and FUZZ_SEED changes its inputs. */
export const fuzzSettings = (runs: number) => ({
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: runs * Number(process.env.FUZZ_RUNS ?? 1),
});

export function unlessRefused<T>(attempt: () => T) {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof ValueError) return undefined;
    throw error;
  }
}

export function inspect(variable: Variable, depth = 2) {
  const { typeName, byteSize, memoryReference, writable, indexedCount, hasChildren } = variable;
  const shown = [variable.display(), typeName, byteSize, memoryReference, writable, indexedCount];
  if (hasChildren && depth > 0)
    variable.children(0, 4).forEach((child) => inspect(child, depth - 1));
  return shown;
}

/** Returns how many variables it could still find. Anything thrown is a finding. */
export function useEverything(elf: Uint8Array, targets: Target[]) {
  const program = new Program(elf);
  for (const file of program.sourceFiles().slice(0, 6)) {
    program.codeRangesOf(file);
    program.resolveLine(file, program.linesWithCode(file)[1] ?? 1);
  }
  program.functionBreakpoints('main');
  let found = 0;
  for (const frame of targets.flatMap((target) => unwind(program, target, 20))) {
    program.inlinedCallsAt(frame.pc);
    complete(frame, 'c');
    const result = returnValueOf(frame, frame.pc) ?? registersOf(frame)[0];
    for (const variable of [...localsOf(frame), ...globalsOf(frame), result]) {
      inspect(variable);
      const { name } = variable;
      for (const text of [`${name}[1]`, `${name} + 1`, `${name} = ${name}`, `sizeof ${name}`]) {
        unlessRefused(() => evaluate(frame, text).display());
      }
      found++;
    }
  }
  return found;
}
