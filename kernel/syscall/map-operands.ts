import { USER_LIMIT } from '../../emulator';
import { MapFlag, PAGE_SIZE, REGION_KIND_SHIFT, REGION_KINDS } from '../abi';
import { ACCESS_FLAGS } from '../mm/mapping';
import { refuseArgument } from '../refusal';
import type { Call } from './call';
import { pageAddress } from './operands';

const KEPT_FLAGS = ACCESS_FLAGS | MapFlag.COW | MapFlag.SHARED;
const WRITE_AND_EXECUTE = MapFlag.WRITABLE | MapFlag.EXECUTABLE;

/** The low half of an argument, as map flags and a region kind. */
export function flagsOperand(call: Call, index: number): { flags: number; regionKind: number } {
  const word = call.low(index);
  const regionKind = word >>> REGION_KIND_SHIFT;
  if ((word & WRITE_AND_EXECUTE) === WRITE_AND_EXECUTE) {
    refuseArgument('flags', word, 'without WRITABLE or without EXECUTABLE');
  }
  if (regionKind >= Object.keys(REGION_KINDS).length)
    refuseArgument('the region kind', regionKind, 'from 0 to 7');
  return { flags: word & KEPT_FLAGS, regionKind };
}

export function accessOperand(call: Call, index: number): number {
  return flagsOperand(call, index).flags & ACCESS_FLAGS;
}

/** The start and the end of `pages` pages from the address in an argument. */
export function rangeOperand(
  call: Call,
  index: number,
  pages: number,
  least = 0,
): [number, number] {
  const start = pageAddress(call, index);
  const end = start + pages * PAGE_SIZE;
  if (pages < least) refuseArgument('count', pages, `at least ${least}`);
  if (end > USER_LIMIT)
    refuseArgument('count', pages, 'small enough for the range to end below 2^47');
  return [start, end];
}
