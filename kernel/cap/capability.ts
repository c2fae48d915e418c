import type { Transaction } from '../ipc/transaction';
import { joinHalves } from '../word';
import type { CNode } from './cnode';
import type { KernelObject } from './object';

export const MAX_DERIVATION_DEPTH = 64;

export type CapOperation =
  'boot' | 'retype' | 'create' | 'copy' | 'mint' | 'transfer' | 'saveCaller';

/** Where in the run a cap was made. */
export interface CapOrigin {
  readonly operation: CapOperation;
  /** The thread whose syscall made it, or for a transfer the sender. 0 at boot. */
  readonly thread: number;
  readonly vspace: number;
  /** The address of that thread's syscall instruction. */
  readonly ip: number;
  readonly time: number;
  /** The machine's instant during the kernel entry. */
  readonly instant: number;
}

/** One derivation that left rights behind, and the ones before it. */
export interface RightsDrop {
  readonly rights: number;
  readonly origin: CapOrigin;
  readonly earlier: RightsDrop | null;
}

/**
 * The caps derived from one cap. They reach their parent through this, so that they can all move
 * to the grandparent at once.
 */
export class Brood {
  readonly members = new Set<Cap>();

  constructor(public parent: Cap) {}
}

/** A capability: an entry of the global slot array, held by one CNode slot. */
export class Cap {
  badgeLow = 0;
  badgeHigh = 0;
  /** Copies and mints since the original. */
  depth = 0;
  /** Null once the cap is deleted. */
  cnode: CNode | null = null;
  index = 0;
  globalSlot = 0;
  siblings: Brood | null = null;
  children: Brood | null = null;
  drops: RightsDrop | null = null;
  /** For a reply cap: the Call that it answers. */
  reply: Transaction | null = null;

  constructor(
    readonly id: number,
    readonly object: KernelObject,
    /** A signed 32-bit mask: all rights are -1. */
    readonly rights: number,
    readonly origin: CapOrigin,
  ) {}

  get badge(): bigint {
    return joinHalves(this.badgeLow, this.badgeHigh);
  }

  get parent(): Cap | null {
    return this.siblings?.parent ?? null;
  }

  has(rights: number): boolean {
    return (rights & ~this.rights) === 0;
  }

  /** Where a right that this cap lacks was left behind, if an ancestor had it. */
  droppedAt(rights: number): CapOrigin | undefined {
    let drop = this.drops;
    while (drop && (drop.rights & rights) === 0) drop = drop.earlier;
    return drop?.origin;
  }

  /** This cap and all that is derived from it, each parent before its children. */
  subtree(): Cap[] {
    const caps: Cap[] = [this];
    for (const cap of caps) cap.children?.members.forEach((child) => caps.push(child));
    return caps;
  }
}
