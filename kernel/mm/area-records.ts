import { PAGE_SIZE } from '../abi';
import type { Kernel } from '../kernel';
import { Lock } from '../locks';
import { endOf, isPrivateView, sliceOf, type Area, type AreaShape, type Backing } from './area';
import type { FrameUse } from './frame-table';
import { noteRemapping } from './page-table';
import type { VSpace } from './vspace';

const AREAS_PER_FRAME = PAGE_SIZE / 32;
const INLINE_RMAP_ENTRIES = 8;
const RMAP_ENTRIES_PER_FRAME = 127;

const treeFramesFor = (areas: number): number => Math.ceil(areas / AREAS_PER_FRAME);
const rmapFramesFor = (areas: number): number =>
  Math.ceil(Math.max(0, areas - INLINE_RMAP_ENTRIES) / RMAP_ENTRIES_PER_FRAME);

/** The kernel frames that recording one more area for each backing takes. Null is a new one. */
export function recordFramesNeeded(vspace: VSpace, added: readonly (Backing | null)[]): number {
  if (added.length === 0) return 0;
  const counts = new Map<Backing, number>();
  for (const backing of added) if (backing) counts.set(backing, (counts.get(backing) ?? 0) + 1);
  let needed = Math.max(
    0,
    treeFramesFor(vspace.areas.size + added.length) - vspace.treeFrames.length,
  );
  for (const [{ mappings }, count] of counts) {
    needed += Math.max(
      0,
      rmapFramesFor(mappings.areas.size + count) - mappings.overflowFrames.length,
    );
  }
  return needed;
}

/** Enters an area in its VSpace's tree and its backing's reverse map. It maps no page. */
export function addArea(kernel: Kernel, shape: AreaShape): Area {
  const { vspace, start, pages, backing, offset, flags, regionKind, maxRights, mapping } = shape;
  const id = kernel.newId();
  const area = { id, vspace, start, pages, backing, offset, flags, regionKind, maxRights, mapping };
  vspace.areas.insert(area, start, endOf(area));
  backing.mappings.areas.insert(area, offset, offset + pages);
  if (backing.type === 'MemoryObject') backing.fresh = false;
  account(kernel, area, 1);
  return area;
}

export function removeArea(kernel: Kernel, area: Area): void {
  area.vspace.areas.remove(area, area.start);
  area.backing.mappings.areas.remove(area, area.offset);
  account(kernel, area, -1);
}

/** Takes a range out of an area's record, leaving up to two pieces. Its pages are not touched. */
export function cutArea(kernel: Kernel, area: Area, from: number, to: number): void {
  removeArea(kernel, area);
  if (area.start < from) addArea(kernel, sliceOf(area, area.start, from));
  if (to < endOf(area)) addArea(kernel, sliceOf(area, to, endOf(area)));
}

function account(kernel: Kernel, area: Area, sign: 1 | -1): void {
  const { vspace, backing } = area;
  const { mappings } = backing;
  kernel.locks.take(Lock.MO_RMAP);
  noteRemapping(kernel, vspace);
  if (isPrivateView(area)) mappings.privateViews += sign;
  vspace.reservedPages += sign * area.pages;
  vspace.peakReservedPages = Math.max(vspace.peakReservedPages, vspace.reservedPages);
  holdFrames(kernel, vspace.treeFrames, treeFramesFor(vspace.areas.size), 'areaTree', vspace.id);
  holdFrames(
    kernel,
    mappings.overflowFrames,
    rmapFramesFor(mappings.areas.size),
    'moRmap',
    backing.id,
  );
}

/** Syscalls ask for these frames beforehand. A fault that finds none leaves them owing. */
function holdFrames(
  kernel: Kernel,
  held: number[],
  wanted: number,
  use: FrameUse,
  owner: number,
): void {
  const { frames } = kernel;
  while (held.length > wanted) frames.free(held.pop()!, use);
  while (held.length < wanted && frames.available > 0) held.push(frames.allocate(use, owner));
}
