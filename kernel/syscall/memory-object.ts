import { Err, Limit, PAGE_SIZE } from '../abi';
import { requireBuffer } from '../ipc/buffer';
import { Lock } from '../locks';
import { canCommit, commitRange, decommitRange, resize } from '../mm/commit';
import { flatten, ordinaryFrames, unshare } from '../mm/cow';
import { FLAG_BITS, FrameField } from '../mm/frame-table';
import { cloneInto } from '../mm/layers';
import { MAX_MO_PAGES, type Frame, type MemoryObject } from '../mm/memory-object';
import { frameBehind, isShared } from '../mm/pages';
import { NO_PAGE } from '../mm/radix-tree';
import { forEachChunk } from '../mm/user-memory';
import { refuseState } from '../refusal';
import type { Call, Invocations } from './call';

/** The first page and the end of the range in arguments 0 and 1. */
function pageRange(call: Call, mo: MemoryObject): [number, number] {
  const first = call.between(0, 0, mo.pageCount, Err.OUT_OF_RANGE);
  return [first, first + call.between(1, 0, mo.pageCount - first, Err.OUT_OF_RANGE)];
}

/** The frame of the page in argument 0, or `NO_PAGE`. */
function frameOperand(call: Call, mo: MemoryObject): number {
  call.kernel.locks.take(Lock.MO_COMMIT);
  return frameBehind(call.kernel, mo, call.between(0, 0, mo.pageCount - 1, Err.OUT_OF_RANGE));
}

export function requireFresh(mo: MemoryObject): MemoryObject {
  if (!mo.fresh) refuseState('a clone goes into a memory object that is freshly retyped', Err.BUSY);
  return mo;
}

/** Lets the kernel write to pages without that reaching a clone or a snapshot. */
export function prepareWrite(
  { kernel }: Call,
  backing: MemoryObject | Frame,
  pages: number[],
): void {
  const shared = pages.filter((page) =>
    isShared(kernel, backing, page, frameBehind(kernel, backing, page)),
  );
  const affordable = backing.type === 'Frame' || canCommit(kernel, backing, shared);
  if (affordable && shared.every((page) => unshare(kernel, backing, page, ordinaryFrames(kernel))))
    return;
  refuseState('there is no memory left to copy a shared page', Err.OUT_OF_MEMORY);
}

/** Visits the bytes of arguments 0 and 1 page by page, up to the first uncommitted one. */
function forEachCommitted(
  call: Call,
  mo: MemoryObject,
  visit: (page: number, physical: number, offset: number, count: number) => void,
): number {
  call.kernel.locks.take(Lock.MO_COMMIT);
  return forEachChunk(call.number(0), call.number(1), (at, offset, count) => {
    const page = Math.floor(at / PAGE_SIZE);
    const frame = page < mo.pageCount ? frameBehind(call.kernel, mo, page) : NO_PAGE;
    if (frame !== NO_PAGE) visit(page, frame + (at % PAGE_SIZE), offset, count);
    return frame !== NO_PAGE;
  });
}

export const MEMORY_OBJECT_INVOCATIONS: Invocations<'MemoryObject'> = {
  MO_COMMIT(call, mo) {
    const source = call.number(2) === 0 ? mo.source : call.object(2, 'Untyped');
    if (source?.isDevice) refuseState("device memory cannot hold a memory object's pages");
    const [from, to] = pageRange(call, mo);
    commitRange(call.kernel, mo, from, to, source);
    return to - from;
  },

  MO_DECOMMIT: (call, mo) => decommitRange(call.kernel, mo, ...pageRange(call, mo)),

  MO_GET_SIZE: (_, mo) => mo.pageCount,

  MO_CLONE(call, mo) {
    const child = requireFresh(call.object(0, 'MemoryObject'));
    if (child === mo) refuseState('a memory object cannot be its own clone', Err.BUSY);
    cloneInto(call.kernel, mo, child);
  },

  MO_RESIZE(call, mo) {
    resize(call.kernel, mo, call.between(0, 1, MAX_MO_PAGES));
  },

  MO_READ(call, mo) {
    const { kernel } = call;
    const bytes = new Uint8Array(call.between(1, 0, Limit.MO_IO_MAX));
    requireBuffer(kernel, call.thread, 'write');
    const length = forEachCommitted(call, mo, (page, physical, offset, count) => {
      bytes.set(kernel.ram.read(physical, count), offset);
      flatten(kernel, mo, page);
    });
    kernel.ram.write(requireBuffer(kernel, call.thread, 'write'), bytes.subarray(0, length));
    return length;
  },

  MO_WRITE(call, mo) {
    const { ram } = call.kernel;
    const length = call.between(1, 0, Limit.MO_IO_MAX);
    const bytes = ram.read(requireBuffer(call.kernel, call.thread, 'read'), length);
    const pages: number[] = [];
    forEachCommitted(call, mo, (page) => pages.push(page));
    prepareWrite(call, mo, pages);
    return forEachCommitted(call, mo, (_, physical, offset, count) => {
      ram.write(physical, bytes.subarray(offset, offset + count));
    });
  },

  MO_HAS_PAGE: (call, mo) => (frameOperand(call, mo) === NO_PAGE ? 0 : 1),

  MO_GET_MAP_COUNT(call, mo) {
    const frame = frameOperand(call, mo);
    return frame === NO_PAGE ? 0 : call.kernel.frames.table.get(frame, FrameField.MAP_COUNT);
  },

  MO_UPDATE_PAGE_FLAGS(call, mo) {
    const { table } = call.kernel.frames;
    const frame = frameOperand(call, mo);
    if (frame === NO_PAGE) refuseState(`page ${call.number(0)} is not committed`, Err.NOT_FOUND);
    const old = table.get(frame, FrameField.FLAGS);
    call.kernel.locks.take(Lock.FRAME);
    table.setFlags(frame, (old | call.low(1)) & ~call.low(2) & (2 ** FLAG_BITS - 1));
    return old;
  },
};
