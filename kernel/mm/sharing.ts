import { UNMAPPED } from '../../emulator';
import { MapFlag, PAGE_SIZE, RegionKind, Right } from '../abi';
import type { Kernel } from '../kernel';
import { refuseState } from '../refusal';
import { hex } from '../word';
import { endOf, isPrivateView, sliceOf, type Area, type AreaShape, type Backing } from './area';
import { addArea, requireRecords } from './area-records';
import { holderOf } from './cow';
import { cloneInto } from './layers';
import { mapArea, refuseNotMapped, requireVacant, rightsFor } from './mapping';
import type { MemoryObject } from './memory-object';
import { forEachPresentPage, presentEntry, tablesNeeded } from './page-table';
import { showPage } from './pages';
import type { VSpace } from './vspace';

export function isDeviceMemory(backing: Backing): boolean {
  return backing.type !== 'MemoryObject' && backing.isDevice;
}

/** Whether a fork leaves an area's pages common to parent and child. */
export function staysShared({ flags, backing }: AreaShape): boolean {
  const shm = backing.type === 'MemoryObject' && backing.kind === 'Shm';
  return (flags & MapFlag.SHARED) !== 0 || shm || isDeviceMemory(backing);
}

export function requirePresent(kernel: Kernel, vspace: VSpace, address: number): Area {
  if (presentEntry(kernel, vspace, address) === UNMAPPED) refuseNotMapped(address);
  return vspace.areaAt(address)!;
}

/**
 * Shows one present page in another place. A read-only page is simply shared, and can never be
 * made writable there. A writable one becomes a private view, and so COW on both sides.
 */
export function sharePage(
  kernel: Kernel,
  source: Area,
  address: number,
  vspace: VSpace,
  start: number,
): void {
  const writable = (source.flags & MapFlag.WRITABLE) !== 0;
  if (writable && isDeviceMemory(source.backing)) {
    refuseState(`the page at ${hex(address)} is device memory, which cannot be copied on write`);
  }
  mapArea(kernel, {
    ...sliceOf(source, address, address + PAGE_SIZE),
    vspace,
    start,
    flags: writable ? (source.flags & ~MapFlag.SHARED) | MapFlag.COW : source.flags,
    // It must not grow into pages that were not shared.
    regionKind: source.regionKind === RegionKind.STACK ? RegionKind.NONE : source.regionKind,
    maxRights: Right.READ | rightsFor(source.flags),
    mapping: kernel.newId(),
  });
}

/** How the child gets one mapping: the same backing, a clone of its MO, or a copy of its Frame. */
interface ForkStep {
  readonly how: 'share' | 'clone' | 'copy';
  readonly pieces: AreaShape[];
}

function planFork(parent: VSpace, from: number, to: number): ForkStep[] {
  const steps: ForkStep[] = [];
  for (const area of parent.areas.overlapping(from, to)) {
    const piece = sliceOf(area, from, to);
    const last = steps.at(-1)?.pieces.at(-1);
    const continues =
      last?.mapping === area.mapping &&
      last.backing === area.backing &&
      endOf(last) === piece.start;
    if (continues) steps.at(-1)!.pieces.push(piece);
    else if (staysShared(area) || isPrivateView(area))
      steps.push({ how: 'share', pieces: [piece] });
    else
      steps.push({ how: area.backing.type === 'MemoryObject' ? 'clone' : 'copy', pieces: [piece] });
  }
  return steps;
}

/** Gives `child` what `parent` has in a range, all or nothing. Returns the fresh MOs used. */
export function forkRange(
  kernel: Kernel,
  parent: VSpace,
  child: VSpace,
  from: number,
  to: number,
  freshObjects: (count: number) => MemoryObject[],
): number {
  const steps = planFork(parent, from, to);
  const pieces = steps.flatMap((step) => step.pieces);
  for (const piece of pieces) requireVacant(child, piece.start, endOf(piece));
  const clones = freshObjects(steps.filter(({ how }) => how === 'clone').length);
  const present: number[] = [];
  forEachPresentPage(kernel, parent, from, to, (address) => void present.push(address));

  const unused = clones.values();
  const targets = steps.map(({ how, pieces: [{ backing }] }): Backing | null => {
    if (how === 'share') return backing;
    return how === 'clone' ? unused.next().value! : null;
  });
  const added = steps.flatMap((step, index) => step.pieces.map(() => targets[index]));
  const copies = targets.filter((target) => target === null).length;
  requireRecords(kernel, child, added, tablesNeeded(kernel, child, present) + copies);

  steps.forEach((step, index) => {
    const backing = backingForChild(kernel, step, targets[index]);
    const mapping = kernel.newId();
    for (const piece of step.pieces) addArea(kernel, { ...piece, vspace: child, backing, mapping });
  });
  for (const address of present) showPage(kernel, child.areaAt(address)!, address);
  return clones.length;
}

function backingForChild(
  kernel: Kernel,
  { how, pieces }: ForkStep,
  target: Backing | null,
): Backing {
  const [first] = pieces;
  if (target === null) {
    const copy = kernel.frames.allocate('moData');
    kernel.ram.copy(copy, first.backing.physical, PAGE_SIZE);
    return holderOf(kernel, first.backing, copy);
  }
  if (how === 'clone') {
    // The clone shows only what the area can reach, or its cap would reveal the rest of the MO.
    const last = pieces[pieces.length - 1];
    const lowest = first.regionKind === RegionKind.STACK ? 0 : first.offset;
    cloneInto(
      kernel,
      first.backing as MemoryObject,
      target as MemoryObject,
      lowest,
      last.offset + last.pages,
    );
  }
  return target;
}
