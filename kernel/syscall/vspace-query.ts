import { PageFlag, USER_LIMIT } from '../../emulator';
import { IpcWord, Limit, PAGE_SIZE, WIDE_CONSTANTS } from '../abi';
import { requireBuffer } from '../ipc/buffer';
import { Lock } from '../locks';
import { forEachPresentPage } from '../mm/page-table';
import { rangeStatistics, spaceStatistics } from '../mm/statistics';
import { copyToUser } from '../mm/user-memory';
import { packWords } from '../word';
import type { Call, Invocations } from './call';
import { rangeOperand } from './map-operands';

const REPORTED_BITS =
  PageFlag.PRESENT |
  PageFlag.WRITABLE |
  PageFlag.USER |
  PageFlag.WRITE_THROUGH |
  PageFlag.NO_CACHE |
  PageFlag.COW;
const NO_EXECUTE = 1n << 63n;

/** Page table bits as the ABI spells them, on any architecture. */
function abiBits(flags: number): bigint {
  return BigInt(flags & REPORTED_BITS) | (flags & PageFlag.EXECUTABLE ? 0n : NO_EXECUTE);
}

function returnStructure(call: Call, pointerAt: number, fields: Record<string, number>): void {
  call.kernel.locks.take(Lock.VSPACE);
  copyToUser(call.kernel, call.thread, call.number(pointerAt), packWords(Object.values(fields)));
}

export const QUERY_INVOCATIONS: Invocations<'VSpace'> = {
  VSPACE_WALK(call, vspace) {
    const { kernel } = call;
    const { pageTables, ram } = kernel;
    if (call.low(0) % PAGE_SIZE !== 0) call.refuse(0, `a multiple of ${PAGE_SIZE}`);
    const limit = Math.min(call.number(1), Limit.WALK_MAX_ENTRIES);
    const buffer = requireBuffer(kernel, call.thread, 'write');
    const triples: (number | bigint)[] = [];
    let next = 0;
    kernel.locks.take(Lock.VSPACE);
    forEachPresentPage(kernel, vspace, call.number(0), USER_LIMIT, (address, entry) => {
      const full = triples.length === 3 * limit;
      if (full) next = address;
      else triples.push(address, pageTables.target(entry), abiBits(pageTables.flags(entry)));
      return full;
    });
    ram.write(buffer, packWords([triples.length / 3, next]));
    ram.write(buffer + IpcWord.RESERVED * 8, packWords(triples));
    ram.write64(buffer + IpcWord.WALK_END * 8, WIDE_CONSTANTS.WALK_MAGIC.value);
  },

  VSPACE_GET_MEM_STATS(call, vspace) {
    returnStructure(call, 0, spaceStatistics(call.kernel, vspace));
  },

  VSPACE_GET_RANGE_STATS(call, vspace) {
    returnStructure(
      call,
      2,
      rangeStatistics(call.kernel, vspace, ...rangeOperand(call, 0, call.number(1))),
    );
  },
};
