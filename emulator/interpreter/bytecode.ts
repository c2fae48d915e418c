import { OPERATIONS } from '../ir/operations';

/**
 * Bytecode is a sequence of 32-bit words: an opcode, then its operands. A value is named by its
 * address in memory, be it a slot, a constant or a temporary. Scalars are held zero-extended to
 * 8 bytes. Opcodes from `FIRST_OPERATION` on are the IR's operations and then the front end's
 * routines, each followed by its destination and its operands.
 */
export const Opcode = {
  /** pc (two words). Starts a guest instruction, if the budget allows. */
  BEGIN: 0,
  /** destination, source */
  MOVE_SCALAR: 1,
  MOVE_VECTOR: 2,
  /** condition, the bytes to skip if it is false */
  SKIP_UNLESS: 3,
  /** target */
  JUMP: 4,
  /** condition, target if true, target if false */
  BRANCH: 5,
  /** target, then a hash table of `PROFILE_ENTRIES` words: the low halves of targets seen */
  JUMP_INDIRECT: 6,
  /** next pc */
  SYSCALL: 7,
  /** vector, code */
  TRAP: 8,
  /** helper number */
  CALL: 9,
  /** destination, base, offset. Add the logarithm of the size. */
  LOAD: 10,
  /** source, base, offset. Add the logarithm of the size. */
  STORE: 15,
  FIRST_OPERATION: 20,
} as const;

export const FIRST_ROUTINE = Opcode.FIRST_OPERATION + OPERATIONS.length;
export const PROFILE_ENTRIES = 256;
export const ACCESS_SIZES = [1, 2, 4, 8, 16];
