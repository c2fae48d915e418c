import { Err, MapFlag, PAGE_SIZE, Right } from '../abi';
import { releaseStorage } from '../cap/storage';
import type { Kernel } from '../kernel';
import { refuse, refuseState } from '../refusal';
import { hex } from '../word';
import {
  addressOfPage,
  backingPage,
  endOf,
  sliceOf,
  type Area,
  type AreaShape,
  type Backing,
} from './area';
import { addArea, cutArea, requireRecords } from './area-records';
import { releaseLayer } from './layers';
import { clearPages, tablesNeeded, updatePages } from './page-table';
import { frameBehind, pageFlags, refreshPage, showPage, visiblePages } from './pages';
import type { VSpace } from './vspace';

/** The flags that PROTECT replaces. */
export const ACCESS_FLAGS =
  MapFlag.WRITABLE |
  MapFlag.USER |
  MapFlag.EXECUTABLE |
  MapFlag.CACHE_DISABLE |
  MapFlag.WRITE_THROUGH;

/** The rights on its backing that a mapping with these flags needs, besides READ. */
export function rightsFor(flags: number): number {
  return (
    (flags & MapFlag.WRITABLE ? Right.WRITE : 0) | (flags & MapFlag.EXECUTABLE ? Right.EXECUTE : 0)
  );
}

export function requireVacant(vspace: VSpace, from: number, to: number): void {
  const area = vspace.areas.firstEndingAfter(from);
  if (area && area.start < to) {
    refuse(Err.ALREADY_MAPPED, { kind: 'alreadyMapped', address: Math.max(from, area.start) });
  }
}

export function refuseNotMapped(address: number): never {
  refuse(Err.NOT_FOUND, { kind: 'notMapped', address });
}

/** Maps a range that is vacant. Pages that exist are made present; the rest come on demand. */
export function mapArea(kernel: Kernel, shape: AreaShape): void {
  const { vspace, start, pages, backing, offset, flags } = shape;
  requireVacant(vspace, start, endOf(shape));
  const present =
    backing.type === 'MemoryObject'
      ? visiblePages(kernel, backing.layer, offset, offset + pages)
      : Array.from({ length: pages }, (_, index) => offset + index);
  const addresses = present.map((page) => start + (page - offset) * PAGE_SIZE);
  requireRecords(kernel, vspace, [backing], tablesNeeded(kernel, vspace, addresses));

  const newlyShared =
    flags & MapFlag.COW ? present.filter((page) => !backing.mappings.hasSnapshotOf(page)) : [];
  const area = addArea(kernel, shape);
  for (const address of addresses) showPage(kernel, area, address);
  if (flags & MapFlag.SHARED && backing.type === 'MemoryObject' && !backing.unnamed)
    backing.kind = 'Shm';
  // The backing's other mappings may no longer write to what this one keeps a snapshot of.
  for (const page of newlyShared) refreshPage(kernel, backing, page);
}

/** The pieces of one mapping that lie side by side with an area, in order. */
export function wholeMapping(area: Area): Area[] {
  const { vspace, mapping } = area;
  const neighbours = (next: (piece: Area) => number): Area[] => {
    const pieces: Area[] = [];
    for (
      let piece = vspace.areaAt(next(area));
      piece?.mapping === mapping;
      piece = vspace.areaAt(next(piece))
    ) {
      pieces.push(piece);
    }
    return pieces;
  };
  return [...neighbours(({ start }) => start - 1).reverse(), area, ...neighbours(endOf)];
}

/** Unmaps a range. Only cutting the middle out of an area can need a frame, and be refused. */
export function unmapRange(kernel: Kernel, vspace: VSpace, from: number, to: number): void {
  const areas = vspace.areas.overlapping(from, to);
  const split = areas.filter((area) => area.start < from && to < endOf(area));
  if (split.length > 0) requireRecords(kernel, vspace, [split[0].backing]);

  clearPages(kernel, vspace, from, to);
  for (const area of areas) {
    cutArea(kernel, area, from, to);
    releaseIfUnused(kernel, area.backing);
  }
}

/** Unmaps a backing's pages from `first` on, everywhere. */
export function unmapTail(kernel: Kernel, backing: Backing, first: number): void {
  for (const area of backing.mappings.areas.overlapping(first, Infinity)) {
    const from = addressOfPage(area, Math.max(first, area.offset));
    clearPages(kernel, area.vspace, from, endOf(area));
    cutArea(kernel, area, from, endOf(area));
  }
}

export function destroyBacking(kernel: Kernel, backing: Backing): void {
  unmapTail(kernel, backing, 0);
  if (backing.type === 'MemoryObject') releaseLayer(kernel, backing.layer);
}

/** An unnamed memory object goes with its last area. */
export function releaseIfUnused(kernel: Kernel, backing: Backing): void {
  if (backing.type !== 'MemoryObject' || !backing.unnamed || backing.mappings.areas.size > 0)
    return;
  backing.dead = true;
  releaseLayer(kernel, backing.layer);
  releaseStorage(kernel, backing);
}

/** Checks that a range's areas can be given this access, and that they can be cut to fit. */
export function requireProtectable(
  kernel: Kernel,
  vspace: VSpace,
  from: number,
  to: number,
  access: number,
): void {
  const pieces: Backing[] = [];
  for (const area of vspace.areas.overlapping(from, to)) {
    if (rightsFor(access) & ~area.maxRights) {
      const at = hex(Math.max(from, area.start));
      refuseState(
        `the cap that was mapped at ${at} did not allow that access`,
        Err.INSUFFICIENT_RIGHTS,
      );
    }
    if ((area.flags & ACCESS_FLAGS) === access) continue;
    if (area.start < from) pieces.push(area.backing);
    if (to < endOf(area)) pieces.push(area.backing);
  }
  requireRecords(kernel, vspace, pieces);
}

/** Changes the access to the mapped pages of a range, and returns how many there are. */
export function protectRange(
  kernel: Kernel,
  vspace: VSpace,
  from: number,
  to: number,
  access: number,
): number {
  let pages = 0;
  for (const old of vspace.areas.overlapping(from, to)) {
    const shape = { ...sliceOf(old, from, to), flags: (old.flags & ~ACCESS_FLAGS) | access };
    pages += shape.pages;
    if (shape.flags === old.flags) continue;
    cutArea(kernel, old, from, to);
    const area = addArea(kernel, shape);
    updatePages(kernel, vspace, area.start, endOf(area), (address) => {
      const page = backingPage(area, address);
      return pageFlags(kernel, area, page, frameBehind(kernel, area.backing, page));
    });
  }
  return pages;
}
