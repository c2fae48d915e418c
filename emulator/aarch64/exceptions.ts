/** The exception classes (ESR bits 31:26) that user mode can raise, other than page faults. */
export const ExceptionClass = {
  UNKNOWN: 0x00,
  PC_ALIGNMENT: 0x22,
  DATA_ABORT: 0x24,
  BREAKPOINT: 0x3c,
} as const;

/** Bits of a data abort's syndrome. */
export const DataAbort = { ALIGNMENT: 0x21, WRITE: 0x40 } as const;

const INSTRUCTION_IS_32_BITS = 2 ** 25;

/** The value of ESR_EL1, given the bits that are specific to the class. */
export function syndrome(exceptionClass: number, specific: number): number {
  return exceptionClass * 2 ** 26 + INSTRUCTION_IS_32_BITS + specific;
}
