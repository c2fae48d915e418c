import { Err } from '../abi';
import { refuse } from '../refusal';
import type { Cap } from './capability';

const MIN_SLOTS = 768;
const MAX_SLOTS = 131_072;
/** A capability with its derivation links. */
export const SLOT_BYTES = 64;

export function slotCountFor(freeFrames: number): number {
  return Math.min(MAX_SLOTS, Math.max(MIN_SLOTS, Math.floor(freeFrames / 4)));
}

/** Every live cap in the system. Its size is fixed at boot, and all processes share it. */
export class SlotArray {
  /** Counts changes to any CNode's slots. */
  changes = 0;
  private readonly slots: (Cap | null)[] = [];
  private readonly vacated: number[] = [];

  constructor(readonly capacity: number) {}

  get used(): number {
    return this.slots.length - this.vacated.length;
  }

  require(count: number): void {
    const available = this.capacity - this.used;
    if (count > available) {
      refuse(Err.OUT_OF_MEMORY, { kind: 'memory', resource: 'capSlots', needed: count, available });
    }
  }

  add(cap: Cap): void {
    cap.globalSlot = this.vacated.pop() ?? this.slots.length;
    this.slots[cap.globalSlot] = cap;
  }

  remove(cap: Cap): void {
    this.slots[cap.globalSlot] = null;
    this.vacated.push(cap.globalSlot);
  }

  all(): Cap[] {
    return this.slots.filter((cap) => cap !== null);
  }
}
