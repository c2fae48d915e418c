/** The exceptions that user mode can raise, other than page faults. */
export const Vector = {
  DIVIDE_ERROR: 0,
  DEBUG: 1,
  BREAKPOINT: 3,
  INVALID_OPCODE: 6,
  GENERAL_PROTECTION: 13,
} as const;

/** What a lifter passes as a trap's code, to say why it raised a general protection fault. */
export const Cause = {
  PRIVILEGED: 0,
  MISALIGNED: 1,
  NON_CANONICAL_TARGET: 2,
  RESERVED_BITS: 3,
  SOFTWARE_INTERRUPT: 4,
} as const;
