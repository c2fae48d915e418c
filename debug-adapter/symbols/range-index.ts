import type { AddressRange } from './model';

/** The index of the last of the sorted items that starts at or before `address`, or -1. */
export function lastAtOrBefore(items: readonly { start: number }[], address: number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (items[middle].start <= address) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Finds which of many ranges holds an address. Of overlapping ones, the latest to start counts. */
export class RangeIndex<T extends AddressRange> {
  readonly items: readonly T[];
  /** For each item, the furthest end among it and those before it. */
  private readonly reach: number[];

  constructor(items: readonly T[]) {
    this.items = items.toSorted((a, b) => a.start - b.start);
    let furthest = 0;
    this.reach = this.items.map((item) => (furthest = Math.max(furthest, item.end)));
  }

  find(address: number): T | undefined {
    let index = lastAtOrBefore(this.items, address);
    for (; index >= 0 && this.reach[index] > address; index--) {
      if (address < this.items[index].end) return this.items[index];
    }
    return undefined;
  }
}
