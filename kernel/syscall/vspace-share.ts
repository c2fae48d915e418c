import { PageFlag } from '../../emulator';
import { Err, MapFlag, PAGE_SIZE, Right } from '../abi';
import type { Cap } from '../cap/capability';
import { requireCap, requireFull, requireInRange, requireObject } from '../cap/checks';
import type { CNode } from '../cap/cnode';
import { donateFrame, requireDonatable } from '../cap/donate';
import { releaseFrame } from '../cap/storage';
import { copyOnWrite, needsCopy } from '../mm/cow';
import { addToPool, drainPool, mirrorIndices, POOL_CAPACITY } from '../mm/cow-pool';
import { protectRange, requireProtectable } from '../mm/mapping';
import type { Frame, MemoryObject } from '../mm/memory-object';
import { presentEntry } from '../mm/page-table';
import { showPage } from '../mm/pages';
import { NO_PAGE } from '../mm/radix-tree';
import { forkRange, requirePresent, sharePage } from '../mm/sharing';
import { CowPool, type VSpace } from '../mm/vspace';
import { refuseState } from '../refusal';
import { hex, highHalf, lowHalf } from '../word';
import type { Call, Invocations } from './call';
import { accessOperand, rangeOperand } from './map-operands';
import { prepareWrite, requireFresh } from './memory-object';
import { pageAddress } from './operands';

function share(call: Call, vspace: VSpace, readOnly: boolean): void {
  const address = pageAddress(call, 0);
  const dest = call.object(1, 'VSpace');
  const destAddress = pageAddress(call, 2);
  const area = requirePresent(call.kernel, vspace, address);
  if (readOnly && area.flags & MapFlag.WRITABLE)
    refuseState(`the page at ${hex(address)} is writable`);
  sharePage(call.kernel, area, address, dest, destAddress);
}

/** The MOs at consecutive cap addresses from the one in argument 1. */
function freshRun(call: Call, count: number): MemoryObject[] {
  const run = Array.from({ length: count }, (_, index) => {
    const address = call.word(1) + BigInt(index);
    const operand = `firstMo + ${index}`;
    const cap = requireCap(call.kernel, call.thread, lowHalf(address), highHalf(address), operand);
    return requireFresh(requireObject(cap, 'MemoryObject', Right.WRITE, operand));
  });
  if (new Set(run).size < count) refuseState('the run names one memory object twice', Err.BUSY);
  return run;
}

function ramFrameOperand(call: Call, index: number): Cap & { object: Frame } {
  const cap = call.cap(index, 'Frame');
  if (cap.object.isDevice) refuseState(`${call.nameOf(index)} is device memory, not RAM`);
  return cap;
}

/** The frame in argument 0, for the kernel to report in. It writes only where the caller could. */
function reportFrameOperand(call: Call): Frame | null {
  const cap = ramFrameOperand(call, 0);
  return cap.has(Right.WRITE) ? cap.object : null;
}

/** The caps in a run of slots, every one of which can be donated. */
function donations(cnode: CNode, first: number, count: number): Cap[] {
  return Array.from({ length: count }, (_, index) => {
    const cap = requireFull(requireInRange(cnode, first + index));
    requireDonatable(cap);
    return cap;
  });
}

function fillPool({ kernel }: Call, vspace: VSpace, pool: CowPool, caps: Cap[]): void {
  for (const cap of caps) addToPool(kernel, pool, donateFrame(kernel, cap, 'cowPool', vspace));
}

/** Returns whether `frame` became the page's copy. */
function resolveWith(call: Call, vspace: VSpace, frame: number): boolean {
  const { kernel } = call;
  const [address, end] = rangeOperand(call, 0, 1);
  const access = accessOperand(call, 2);
  const area = requirePresent(kernel, vspace, address);
  if (!(kernel.pageTables.flags(presentEntry(kernel, vspace, address)) & PageFlag.COW)) {
    refuseState(`the page at ${hex(address)} is not copy-on-write`);
  }
  requireProtectable(kernel, vspace, address, end, access);
  // Its other sharers may have gone since it was marked.
  const copies = needsCopy(kernel, area, address);
  if (
    copies &&
    !copyOnWrite(kernel, area, address, (_, spare) => (kernel.frames.has(spare) ? frame : NO_PAGE))
  ) {
    refuseState('there is no kernel frame left to record the copy', Err.OUT_OF_MEMORY);
  }
  protectRange(kernel, vspace, address, end, access);
  showPage(kernel, vspace.areaAt(address)!, address);
  return copies;
}

export const SHARING_INVOCATIONS: Invocations<'VSpace'> = {
  VSPACE_SHARE_RO_PAGE: (call, vspace) => share(call, vspace, true),

  VSPACE_CLONE_COW_PAGE: (call, vspace) => share(call, vspace, false),

  VSPACE_FORK_RANGE(call, parent) {
    const child = call.object(0, 'VSpace');
    const [from, to] = rangeOperand(call, 2, call.number(3));
    return forkRange(call.kernel, parent, child, from, to, (count) => freshRun(call, count));
  },

  VSPACE_COPY_PAGE(call, vspace) {
    const { ram, pageTables } = call.kernel;
    const address = pageAddress(call, 0);
    const frame = call.object(1, 'Frame');
    requirePresent(call.kernel, vspace, address);
    const source = pageTables.translate(vspace.root, address);
    if (!ram.contains(source) || !ram.contains(frame.physical))
      refuseState("a device's registers cannot be copied");
    prepareWrite(call, frame, [0]);
    ram.copy(frame.physical, source, PAGE_SIZE);
  },

  VSPACE_COW_RESOLVE(call, vspace) {
    const cap = call.cap(1, 'Frame');
    requireDonatable(cap);
    const frame = donateFrame(call.kernel, cap, 'cowPool', vspace);
    let used = false;
    try {
      used = resolveWith(call, vspace, frame);
    } finally {
      if (!used) releaseFrame(call.kernel, frame, 'cowPool');
    }
  },

  VSPACE_SET_COW_POOL(call, vspace) {
    const mirror = reportFrameOperand(call);
    const caps = donations(call.object(1, 'CNode'), 0, call.between(2, 0, POOL_CAPACITY));
    drainPool(call.kernel, vspace);
    vspace.cowPool = new CowPool(mirror);
    mirrorIndices(call.kernel, vspace.cowPool);
    fillPool(call, vspace, vspace.cowPool, caps);
  },

  VSPACE_REPLENISH_COW_POOL(call, vspace) {
    const cnode = call.object(0, 'CNode');
    const pool = vspace.cowPool ?? refuseState('the VSpace has no COW pool');
    const count = call.between(2, 0, POOL_CAPACITY - pool.frames.length);
    fillPool(call, vspace, pool, donations(cnode, call.number(1), count));
  },

  VSPACE_SET_COW_NOTIF(call, vspace) {
    const ring = reportFrameOperand(call);
    vspace.cowReport = { ring, notification: call.object(1, 'Notification'), tail: 0 };
    if (ring) call.kernel.ram.zero(ring.physical, PAGE_SIZE);
  },
};
