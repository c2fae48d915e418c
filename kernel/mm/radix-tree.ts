import type { FrameAllocator } from './frame-allocator';

export const NO_PAGE = 0;
/** Hides an ancestor's page, after it was decommitted here. */
export const HOLE = 1;

const FANOUT = 512;
const ENTRY_BYTES = 8;
/** Pages under one entry at each height. */
const SPAN = [1, FANOUT, FANOUT ** 2, FANOUT ** 3, FANOUT ** 4];

function heightFor(page: number): number {
  return SPAN.findIndex((span) => page < span);
}

function entryIn(node: number, page: number, height: number): number {
  return node + (Math.floor(page / SPAN[height - 1]) % FANOUT) * ENTRY_BYTES;
}

/**
 * Page number to frame, in up to four levels of kernel frames. It is as tall as its highest page
 * needs; at height 0 the root is page 0's entry itself.
 */
export class RadixTree {
  height = 0;
  root = NO_PAGE;
  nodeCount = 0;
  /** Entries, holes included. */
  size = 0;
  holes = 0;

  constructor(private readonly owner: number) {}

  /** A frame, `HOLE` or `NO_PAGE`. */
  get(frames: FrameAllocator, page: number): number {
    return this.descend(frames, page, 0);
  }

  /** The kernel frames that it would take to set all of these pages, given in rising order. */
  nodesNeeded(frames: FrameAllocator, pages: readonly number[]): number {
    if (pages.length === 0) return 0;
    const height = Math.max(this.height, heightFor(pages[pages.length - 1]));
    let needed = 0;
    for (let level = 1; level <= height; level++) {
      // Growing taller adds a node above the old root.
      const grows = level > this.height && this.root !== NO_PAGE;
      let previous = grows ? 0 : -1;
      if (grows) needed++;
      for (const page of pages) {
        const node = Math.floor(page / SPAN[level]);
        if (node === previous) continue;
        if (level > this.height || this.descend(frames, page, level) === NO_PAGE) needed++;
        previous = node;
      }
    }
    return needed;
  }

  set(frames: FrameAllocator, page: number, value: number): void {
    const { ram } = frames;
    const old = this.get(frames, page);
    if (old === NO_PAGE) this.size++;
    this.holes += Number(value === HOLE) - Number(old === HOLE);
    for (; page >= SPAN[this.height]; this.height++) {
      if (this.root === NO_PAGE) continue;
      const above = this.newNode(frames);
      ram.write32(above, this.root);
      this.root = above;
    }
    if (this.height === 0) {
      this.root = value;
      return;
    }
    let node = (this.root ||= this.newNode(frames));
    for (let height = this.height; height > 1; height--) {
      const entry = entryIn(node, page, height);
      if (ram.read32(entry) === NO_PAGE) ram.write32(entry, this.newNode(frames));
      node = ram.read32(entry);
    }
    ram.write32(entryIn(node, page, 1), value);
  }

  /** Visits the entries from page `from` up to `to`, in order. */
  forEach(frames: FrameAllocator, from: number, to: number, visit: Visitor): void {
    this.sweep({ frames, from, to, visit, remove: false }, this.root, this.height, 0);
  }

  /** Removes the entries of a range, visiting each, and frees the nodes that this empties. */
  removeRange(frames: FrameAllocator, from: number, to: number, visit: Visitor): void {
    if (!this.sweep({ frames, from, to, visit, remove: true }, this.root, this.height, 0)) return;
    this.root = NO_PAGE;
    this.height = 0;
  }

  /** The frames that hold the tree. */
  nodes({ ram }: FrameAllocator): number[] {
    const nodes: number[] = [];
    let level = this.root === NO_PAGE ? [] : [this.root];
    for (let height = this.height; height > 0; height--) {
      for (const node of level) nodes.push(node);
      if (height === 1) break;
      level = level.flatMap((node) => {
        const entries = Array.from({ length: FANOUT }, (_, i) =>
          ram.read32(node + i * ENTRY_BYTES),
        );
        return entries.filter((entry) => entry !== NO_PAGE);
      });
    }
    return nodes;
  }

  /** Returns whether `value`, an entry at `height` that starts at page `first`, was removed. */
  private sweep(sweep: Sweep, value: number, height: number, first: number): boolean {
    const { frames, from, to, visit, remove } = sweep;
    if (value === NO_PAGE || first >= to || first + SPAN[height] <= from) return false;
    if (height === 0) {
      visit(first, value);
      if (!remove) return false;
      this.size--;
      if (value === HOLE) this.holes--;
      return true;
    }

    const span = SPAN[height - 1];
    const end = Math.min(FANOUT, Math.ceil((to - first) / span));
    const { ram } = frames;
    const node = ram.offsetOf(value) >>> 2;
    for (let index = Math.max(0, Math.floor((from - first) / span)); index < end; index++) {
      const child = ram.words[node + 2 * index] >>> 0;
      if (child !== NO_PAGE && this.sweep(sweep, child, height - 1, first + index * span)) {
        ram.write32(value + index * ENTRY_BYTES, NO_PAGE);
      }
    }
    if (!remove || !isEmptyTable(ram.words, node)) return false;
    frames.free(value, 'moRadix');
    this.nodeCount--;
    return true;
  }

  /** The entry at `height` on the way to `page`. */
  private descend(frames: FrameAllocator, page: number, height: number): number {
    if (page >= SPAN[this.height]) return NO_PAGE;
    let value = this.root;
    for (let level = this.height; level > height && value !== NO_PAGE; level--) {
      value = frames.ram.read32(entryIn(value, page, level));
    }
    return value;
  }

  private newNode(frames: FrameAllocator): number {
    this.nodeCount++;
    return frames.allocate('moRadix', this.owner);
  }
}

/** Whether none of the 512 entries that start at `word` has anything in its low half. */
export function isEmptyTable(words: Int32Array, word: number): boolean {
  for (let index = 0; index < FANOUT; index++) {
    if (words[word + 2 * index] !== 0) return false;
  }
  return true;
}

type Visitor = (page: number, value: number) => void;

interface Sweep {
  readonly frames: FrameAllocator;
  readonly from: number;
  readonly to: number;
  readonly visit: Visitor;
  readonly remove: boolean;
}
