import { Err } from '../abi';
import { lendPage } from '../cap/storage';
import type { Untyped } from '../cap/untyped';
import type { Kernel } from '../kernel';
import { Lock } from '../locks';
import { refuse } from '../refusal';
import { adoptPage, freePages } from './layers';
import { unmapTail } from './mapping';
import type { MemoryObject } from './memory-object';
import { hidePages, visiblePages } from './pages';
import { HOLE } from './radix-tree';

/** Whether an object can be given these pages: from `source` first, then from kernel frames. */
export function canCommit(
  kernel: Kernel,
  mo: MemoryObject,
  pages: readonly number[],
  source = mo.source,
): boolean {
  const fromKernel = Math.max(0, pages.length - (source?.sparePages ?? 0));
  return kernel.frames.has(fromKernel + mo.layer.pages.nodesNeeded(kernel.frames, pages));
}

/** Gives an object a page of zeros, after `canCommit`. */
export function commitPage(kernel: Kernel, mo: MemoryObject, page: number): void {
  const { source } = mo;
  const frame =
    source && source.sparePages > 0 ? lendPage(kernel, source) : kernel.frames.allocate('moData');
  adoptPage(kernel, mo.layer, page, frame);
  mo.fresh = false;
}

/** Commits all the pages of a range that the object does not have yet, or none. */
export function commitRange(
  kernel: Kernel,
  mo: MemoryObject,
  from: number,
  to: number,
  source: Untyped | null,
): void {
  kernel.locks.take(Lock.MO_COMMIT);
  const existing = visiblePages(kernel, mo.layer, from, to);
  const needed = to - from - existing.length;
  const available = kernel.frames.available + (source?.sparePages ?? 0);
  // The first test keeps a request for billions of pages from being listed.
  const missing = needed <= available ? pagesBetween(existing, from, to) : null;
  if (!missing || !canCommit(kernel, mo, missing, source)) {
    refuse(Err.OUT_OF_MEMORY, { kind: 'memory', resource: 'pages', needed, available });
  }
  mo.source = source;
  for (const page of missing) commitPage(kernel, mo, page);
}

function pagesBetween(existing: readonly number[], from: number, to: number): number[] {
  const missing: number[] = [];
  for (let page = from, next = 0; page < to; page++) {
    if (page === existing[next]) next++;
    else missing.push(page);
  }
  return missing;
}

/** Empties a range, and returns the frames freed. An ancestor's pages stay, for its other heirs. */
export function decommitRange(kernel: Kernel, mo: MemoryObject, from: number, to: number): number {
  const { layer } = mo;
  const inherited = layer.parent
    ? visiblePages(
        kernel,
        layer.parent,
        Math.max(from, layer.inheritFrom),
        Math.min(to, layer.inheritTo),
      )
    : [];
  kernel.frames.require(layer.pages.nodesNeeded(kernel.frames, inherited));

  kernel.locks.take(Lock.MO_RMAP);
  hidePages(kernel, mo, from, to);
  const freed = freePages(kernel, layer, from, to);
  for (const page of inherited) adoptPage(kernel, layer, page, HOLE);
  return freed;
}

export function resize(kernel: Kernel, mo: MemoryObject, pageCount: number): void {
  unmapTail(kernel, mo, pageCount);
  freePages(kernel, mo.layer, pageCount, Infinity);
  mo.layer.inheritTo = Math.min(mo.layer.inheritTo, pageCount);
  mo.pageCount = pageCount;
  mo.fresh = false;
}
