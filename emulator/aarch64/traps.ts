import type { Trap } from '../front-end';
import type { ArmInstruction } from './decoder';
import { ExceptionClass, syndrome } from './exceptions';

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
      return `unsupported instruction 0x${word.toString(16)} at ${place}`;
  }
}
