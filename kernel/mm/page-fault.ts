import { MapFlag, PAGE_SIZE, RegionKind } from '../abi';
import type { KernelEvents } from '../events';
import type { Kernel } from '../kernel';
import { Lock } from '../locks';
import { alignDown } from '../word';
import { backingPage, isPrivateView, type Area } from './area';
import { addArea, removeArea } from './area-records';
import { canCommit, commitPage } from './commit';
import { copyOnWrite, faultFrames, flatten, needsCopy } from './cow';
import { tablesNeeded } from './page-table';
import { findPage, showPage } from './pages';
import type { VSpace } from './vspace';

export type Access = 'read' | 'write' | 'fetch';
export type FaultOutcome = 'resolved' | 'unmapped' | 'protection' | 'outOfMemory';

const FLAGS_NEEDED = {
  read: MapFlag.USER,
  write: MapFlag.USER | MapFlag.WRITABLE,
  fetch: MapFlag.USER | MapFlag.EXECUTABLE,
};
const COUNTERS = { demand: 'demandFaults', cow: 'cowFaults', stack: 'stackFaults' } as const;

/** Resolves a demand, copy-on-write or stack fault, with the emergency reserve to fall back on. */
export function resolveFault(
  kernel: Kernel,
  vspace: VSpace,
  address: number,
  access: Access,
  stackPointer: number,
): FaultOutcome {
  kernel.locks.take(Lock.VSPACE);
  const above = vspace.areas.firstEndingAfter(address);
  if (!above) return 'unmapped';
  const grows = address < above.start;
  if (grows && !mayGrowTo(above, address, stackPointer)) return 'unmapped';
  if (FLAGS_NEEDED[access] & ~above.flags) return 'protection';

  const page = alignDown(address, PAGE_SIZE);
  kernel.frames.inFault = true;
  const area = grows ? growDown(kernel, above, page) : above;
  const kind = bringIn(kernel, area, page, access === 'write');
  kernel.frames.inFault = false;
  if (kind === null) return 'outOfMemory';
  const reported = grows ? 'stack' : kind;
  kernel.statistics[COUNTERS[reported]]++;
  kernel.host.events.pageIn?.({ vspace: vspace.id, address: page, kind: reported });
  return 'resolved';
}

/** For the debugger: gets a page ready to be written, whatever its permissions. */
export function makeOwnCopy(kernel: Kernel, vspace: VSpace, address: number): boolean {
  const area = vspace.areaAt(address);
  return area !== undefined && bringIn(kernel, area, alignDown(address, PAGE_SIZE), true) !== null;
}

/** A stack grows for an access in the page below it, or one that its stack pointer accounts for. */
function mayGrowTo(area: Area, address: number, stackPointer: number): boolean {
  if (area.regionKind !== RegionKind.STACK || area.backing.type !== 'MemoryObject') return false;
  if (address < area.start - area.offset * PAGE_SIZE) return false;
  return address >= area.start - PAGE_SIZE || address >= stackPointer - PAGE_SIZE;
}

function growDown(kernel: Kernel, area: Area, start: number): Area {
  const added = (area.start - start) / PAGE_SIZE;
  removeArea(kernel, area);
  return addArea(kernel, {
    ...area,
    start,
    pages: area.pages + added,
    offset: area.offset - added,
  });
}

/** Makes a page present, and fit for a write if asked. Returns what that took, or null. */
function bringIn(
  kernel: Kernel,
  area: Area,
  address: number,
  write: boolean,
): KernelEvents['pageIn']['kind'] | null {
  const { vspace, backing } = area;
  const page = backingPage(area, address);
  let kind: 'demand' | 'cow' = 'demand';
  if (backing.type === 'MemoryObject') {
    kernel.locks.take(Lock.MO_COMMIT);
    if (findPage(kernel, backing.layer, page) === null) {
      if (!canCommit(kernel, backing, [page])) return null;
      commitPage(kernel, backing, page);
    } else if (!write && !isPrivateView(area)) {
      flatten(kernel, backing, page);
    }
  }
  if (write && needsCopy(kernel, area, address)) {
    if (!copyOnWrite(kernel, area, address, faultFrames(kernel, vspace, address))) return null;
    kind = 'cow';
  }
  if (!kernel.frames.has(tablesNeeded(kernel, vspace, [address]))) return null;
  // A copy may have replaced the area.
  showPage(kernel, vspace.areaAt(address)!, address);
  return kind;
}
