import { hashWords, mix } from '../hash';
import { PAGE_SIZE } from './layout';

const PAGES_PER_CHUNK = 256;
const PAGE_WORDS = PAGE_SIZE / 4;

/** A page's contents at some instant. A page of zeroes has no copy. */
type PageCopy = Int32Array | undefined;
type Chunk = readonly PageCopy[] | undefined;

/** All of memory at one instant. Snapshots share every page and chunk that did not change. */
export interface MemorySnapshot {
  readonly chunks: readonly Chunk[];
  /** The size of the pages that this snapshot had to copy. */
  readonly copiedBytes: number;
}

/** Host memory that these snapshots hold between them. */
export function retainedBytes(snapshots: Iterable<MemorySnapshot>): number {
  const chunks = new Set<Chunk>();
  for (const snapshot of snapshots) snapshot.chunks.forEach((chunk) => chunks.add(chunk));
  chunks.delete(undefined);
  const pages = new Set<PageCopy>();
  for (const chunk of chunks) chunk?.forEach((page) => pages.add(page));
  pages.delete(undefined);
  return pages.size * PAGE_SIZE + chunks.size * PAGES_PER_CHUNK * 8;
}

/** Takes, restores and hashes incremental copies of memory, given the pages written in between. */
export class PageHistory {
  /** What memory holds, apart from dirty pages. */
  private base: readonly Chunk[] = [];
  private readonly hashes = new WeakMap<Int32Array, number>();

  constructor(private readonly words: Int32Array) {}

  snapshot(dirty: readonly number[]): MemorySnapshot {
    const chunks = [...this.base];
    const fresh = new Map<number, PageCopy[]>();
    let copiedBytes = 0;
    for (const page of dirty) {
      const index = Math.floor(page / PAGES_PER_CHUNK);
      const chunk = fresh.get(index) ?? [...(chunks[index] ?? new Array(PAGES_PER_CHUNK))];
      fresh.set(index, chunk);
      chunks[index] = chunk;
      const contents = this.view(page);
      const copy = isZero(contents) ? undefined : contents.slice();
      chunk[page % PAGES_PER_CHUNK] = copy;
      if (copy) copiedBytes += PAGE_SIZE;
    }
    this.base = chunks;
    return { chunks, copiedBytes };
  }

  /** Returns the pages that were rewritten. */
  restore({ chunks }: MemorySnapshot, dirty: readonly number[]): Set<number> {
    const changed = new Set(dirty);
    for (let index = 0; index < Math.max(chunks.length, this.base.length); index++) {
      if (chunks[index] === this.base[index]) continue;
      for (let page = index * PAGES_PER_CHUNK; page < (index + 1) * PAGES_PER_CHUNK; page++) {
        if (copyOf(chunks, page) !== copyOf(this.base, page)) changed.add(page);
      }
    }
    for (const page of changed) {
      const copy = copyOf(chunks, page);
      if (copy) this.view(page).set(copy);
      else this.view(page).fill(0);
    }
    this.base = chunks;
    return changed;
  }

  /** Whether the page held anything but zeroes at the last snapshot or restore. */
  hasCopy(page: number): boolean {
    return copyOf(this.base, page) !== undefined;
  }

  /** A function of the contents alone, whenever snapshots were taken. */
  hash(dirty: readonly number[]): number {
    const dirtyPages = new Set(dirty);
    let sum = 0;
    this.base.forEach((chunk, index) =>
      chunk?.forEach((copy, offset) => {
        const page = index * PAGES_PER_CHUNK + offset;
        if (copy && !dirtyPages.has(page)) sum = (sum + mix(this.hashOfCopy(copy), page)) | 0;
      }),
    );
    for (const page of dirty) {
      const contents = this.view(page);
      if (!isZero(contents)) sum = (sum + mix(hashWords(contents), page)) | 0;
    }
    return sum;
  }

  private hashOfCopy(copy: Int32Array): number {
    const hash = this.hashes.get(copy) ?? hashWords(copy);
    this.hashes.set(copy, hash);
    return hash;
  }

  private view(page: number): Int32Array {
    return this.words.subarray(page * PAGE_WORDS, (page + 1) * PAGE_WORDS);
  }
}

function copyOf(chunks: readonly Chunk[], page: number): PageCopy {
  return chunks[Math.floor(page / PAGES_PER_CHUNK)]?.[page % PAGES_PER_CHUNK];
}

function isZero(words: Int32Array): boolean {
  for (let index = 0; index < words.length; index++) if (words[index] !== 0) return false;
  return true;
}
