import { ObjectHeader } from '../cap/object';
import type { Queue } from '../collections/queue';
import { RangeTree } from '../collections/range-tree';
import type { Waiter } from '../ipc/endpoint';
import type { Notification } from '../ipc/notification';
import type { Tcb } from '../sched/tcb';
import type { Area } from './area';
import type { Frame } from './memory-object';

/** Donated frames that copy-on-write faults use before any others. */
export class CowPool {
  /** Oldest first. */
  readonly frames: number[] = [];
  /** The pool index of `frames[0]`. */
  head = 0;

  constructor(
    /** Where the pager can follow the pool. Null if its cap did not allow writing. */
    readonly mirror: Frame | null,
  ) {}
}

/** Where uses of the COW pool are reported. */
export interface CowReport {
  /** Null if its cap did not allow writing. */
  readonly ring: Frame | null;
  readonly notification: Notification;
  tail: number;
}

/** An address space. Its top page table is the first page of the object. */
export class VSpace extends ObjectHeader {
  readonly type = 'VSpace';
  /** By address. They never overlap. */
  readonly areas = new RangeTree<Area>();
  /** The kernel frames that hold the tree of areas. */
  readonly treeFrames: number[] = [];
  readonly threads = new Set<Tcb>();
  readonly futexes = new Map<number, Queue<Waiter>>();
  /** Advances whenever a present page changes, which outdates remembered translations. */
  version = 0;
  /** The tag of its TLB entries on aarch64, if `asidGeneration` is the kernel's. */
  asid = 0;
  asidGeneration = 0;
  cowPool: CowPool | null = null;
  cowReport: CowReport | null = null;

  reservedPages = 0;
  residentPages = 0;
  peakReservedPages = 0;
  peakResidentPages = 0;
  /** Page tables below the top one. */
  tablePages = 0;

  get root(): number {
    return this.physical;
  }

  areaAt(address: number): Area | undefined {
    const area = this.areas.firstEndingAfter(address);
    return area && area.start <= address ? area : undefined;
  }
}
