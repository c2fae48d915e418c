import { USER_LIMIT } from '../../emulator';
import { Limit, PAGE_SIZE, Right } from '../abi';
import { reachSlot, refuseLookup, requireInRange } from '../cap/checks';
import type { CNode, Slot } from '../cap/cnode';
import { requireBuffer } from '../ipc/buffer';
import { copyFromUser } from '../mm/user-memory';
import { packWords } from '../word';
import type { Call } from './call';

/**
 * The slot that an argument names in a CNode: by index at depth 0, else by a guarded lookup. It is
 * to be changed, unless `rights` says otherwise.
 */
export function slotOperand(
  call: Call,
  index: number,
  cnode: CNode,
  depth: number,
  { rights = Right.WRITE, packed = false } = {},
): Slot {
  const [low, high] = [call.low(index), packed ? 0 : call.high(index)];
  if (depth === 0) return requireInRange(cnode, packed ? low : call.number(index));
  return (
    reachSlot(cnode, low, high, depth, rights) ??
    refuseLookup(cnode, low, high, depth, call.nameOf(index))
  );
}

/** The same, where depth 0 also allows an expanded address. */
export function expandedSlotOperand(call: Call, index: number, cnode: CNode, depth: number): Slot {
  const expanded =
    depth === 0 && reachSlot(cnode, call.low(index), call.high(index), 0, Right.WRITE);
  return expanded || slotOperand(call, index, cnode, depth);
}

export function userAddress(call: Call, index: number, alignment = 1): number {
  const address = call.number(index);
  if (address >= USER_LIMIT) call.refuse(index, 'a user address, below 2^47');
  if (address % alignment !== 0) call.refuse(index, `a multiple of ${alignment}`);
  return address;
}

export function pageAddress(call: Call, index: number): number {
  return userAddress(call, index, PAGE_SIZE);
}

/** The bytes named by a pointer argument and the length after it. */
export function bytesOperand(call: Call, index: number, limit = Limit.DEBUG_TEXT_MAX): Uint8Array {
  const length = call.between(index + 1, 0, limit);
  return copyFromUser(call.kernel, call.thread, call.number(index), length);
}

/** Gives a result that is longer than a word, from word 0 of the caller's IPC buffer. */
export function returnWords({ kernel, thread }: Call, words: readonly (number | bigint)[]): void {
  kernel.ram.write(requireBuffer(kernel, thread, 'write'), packWords(words));
}
