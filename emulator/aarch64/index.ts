import type { FrontEnd } from '../front-end';
import type { Builder } from '../ir/builder';
import { type ArmInstruction, decode, isMovable } from './decoder';
import { ExceptionClass } from './exceptions';
import { NZCV_ROUTINE } from './flags';
import { CRC_ROUTINE } from './integer/bits';
import { pageFormat } from './page-format';
import { registers } from './registers';
import { explainTrap } from './traps';

function lift(b: Builder, { address, match }: ArmInstruction): void {
  if (match) match.entry.lift(b, match.fields);
  else b.trap(address % 4 === 0 ? ExceptionClass.UNKNOWN : ExceptionClass.PC_ALIGNMENT);
}

export const aarch64: FrontEnd<ArmInstruction> = {
  registers,
  pageFormat,
  routines: [NZCV_ROUTINE, CRC_ROUTINE],
  alignment: 4,
  decode,
  isMovable,
  lift,
  explainTrap,
  // An address beyond the translated range is an ordinary translation fault.
  checkAddress: () => undefined,
};
