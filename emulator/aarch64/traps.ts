import type { Trap } from '../front-end';
import type { ArmInstruction } from './decoder';
import { ExceptionClass, syndrome } from './exceptions';
import { PRIVILEGED, identify } from './unsupported';

/** `udf` is any word whose upper half is zero. */
const LAST_UDF = 0xffff;

export function explainTrap(instruction: ArmInstruction, vector: number, specific: number): Trap {
  return { vector, code: syndrome(vector, specific), description: describe(instruction, vector) };
}

function describe({ address, word, match }: ArmInstruction, exceptionClass: number): string {
  const place = `0x${address.toString(16)}`;
  switch (exceptionClass) {
    case ExceptionClass.PC_ALIGNMENT:
      return `jump to ${place}, which is not a multiple of 4`;
    case ExceptionClass.DATA_ABORT:
      return `\`${match!.entry.name}\` needs an address that is a multiple of its size`;
    case ExceptionClass.BREAKPOINT:
      return `trap instruction \`brk\` at ${place}`;
    default:
      return describeUndefined(word, `at ${place}`);
  }
}

function describeUndefined(word: number, place: string): string {
  if (word <= LAST_UDF) return `trap instruction \`udf\` ${place}`;
  const bits = `0x${word.toString(16).padStart(8, '0')}`;
  const known = identify(word);
  if (!known) return `the word ${bits} ${place} is not an ARMv8.0-A instruction`;
  const { extension, name } = known;
  if (extension === PRIVILEGED) return `\`${name}\` (${bits}) ${place} is a privileged instruction`;
  const what = `${extension.toUpperCase()} instruction ${name ? `\`${name}\`` : bits}`;
  return `unsupported ${what} ${place}: compile with -march=armv8-a, without +${extension}`;
}
