import type { Watchpoint, WatchpointHit } from '../run-control';
import { PAGE_SIZE } from './layout';
import { pageOf } from './mmu';
import { PageState, type Ram } from './ram';

type Access = Omit<WatchpointHit, 'watchpoint'>;

/** Watched pages stay out of the TLBs, so that only accesses to them are checked. */
export class Watchpoints {
  /** Hits of the current step. */
  hits: WatchpointHit[] = [];
  private all: readonly Watchpoint[] = [];

  constructor(private readonly ram: Ram) {}

  replace(watchpoints: readonly Watchpoint[]): void {
    const pages = watchpoints.flatMap((watchpoint) => this.pagesOf(watchpoint));
    for (const page of this.all.flatMap((watchpoint) => this.pagesOf(watchpoint))) {
      this.ram.pageStates[page] &= ~PageState.WATCHED;
    }
    for (const page of pages) this.ram.pageStates[page] |= PageState.WATCHED;
    this.all = [...watchpoints];
  }

  /** Records what the access hits, and returns whether it hit anything. */
  check(access: Access, length: number): boolean {
    const hit = this.all.filter(
      (watchpoint) =>
        watchpoint.access !== (access.write ? 'read' : 'write') &&
        access.address < watchpoint.address + watchpoint.length &&
        watchpoint.address < access.address + length,
    );
    for (const watchpoint of hit) this.hits.push({ ...access, watchpoint });
    return hit.length > 0;
  }

  /** Whether accesses of this kind to the physical page at `page` have to be checked. */
  covers(page: number, write: boolean): boolean {
    return this.all.some(
      ({ address, length, access }) =>
        access !== (write ? 'read' : 'write') &&
        page < address + length &&
        address < page + PAGE_SIZE,
    );
  }

  private pagesOf({ address, length }: Watchpoint): number[] {
    const pages: number[] = [];
    for (let page = pageOf(address); page < address + length; page += PAGE_SIZE) {
      if (this.ram.contains(page)) pages.push(this.ram.offsetOf(page) / PAGE_SIZE);
    }
    return pages;
  }
}
