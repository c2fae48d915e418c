import type { Tcb } from '../sched/tcb';
import { highHalf, joinHalves, lowHalf } from '../word';
import type { Cap } from './capability';
import { ObjectHeader, type Placement } from './object';

/** Slots are stored in chunks, made on first use, so that a large CNode costs the host little. */
const CHUNK_BITS = 7;
const CHUNK_SLOTS = 1 << CHUNK_BITS;

export class CNode extends ObjectHeader {
  readonly type = 'CNode';
  guardLow = 0;
  guardHigh = 0;
  guardBits = 0;
  used = 0;
  /** The threads whose CSpace starts here. */
  readonly threads = new Set<Tcb>();
  private readonly chunks: ((Cap | null)[] | null)[];

  constructor(
    placement: Placement,
    readonly sizeBits: number,
  ) {
    super(placement);
    this.chunks = new Array(Math.ceil(this.slotCount / CHUNK_SLOTS)).fill(null);
  }

  get slotCount(): number {
    return 1 << this.sizeBits;
  }

  get guard(): bigint {
    return joinHalves(this.guardLow, this.guardHigh);
  }

  setGuard(guard: bigint, bits: number): void {
    this.guardLow = lowHalf(guard);
    this.guardHigh = highHalf(guard);
    this.guardBits = bits;
  }

  /** `index` must be below `slotCount`. */
  get(index: number): Cap | null {
    const chunk = this.chunks[index >> CHUNK_BITS];
    return chunk === null ? null : chunk[index & (CHUNK_SLOTS - 1)];
  }

  set(index: number, cap: Cap | null): void {
    const size = Math.min(CHUNK_SLOTS, this.slotCount);
    const chunk = (this.chunks[index >> CHUNK_BITS] ??= new Array(size).fill(null));
    chunk[index & (CHUNK_SLOTS - 1)] = cap;
    this.used += cap ? 1 : -1;
  }

  /** The caps held here, by rising index. */
  caps(): Cap[] {
    return this.chunks.flatMap((chunk) => chunk?.filter((cap) => cap !== null) ?? []);
  }
}

export interface Slot {
  readonly cnode: CNode;
  readonly index: number;
}
