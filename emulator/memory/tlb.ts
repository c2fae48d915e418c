import { tlbOffset } from '../execution/lookups';
import { TlbEntry } from '../execution/protocol';
import { PAGE_SIZE } from './layout';

const HOST_WORD = TlbEntry.HOST / 4;
/** The spare word of an entry says whether it is in the list of used ones. */
const LISTED_WORD = HOST_WORD + 1;

/**
 * A direct-mapped table of pages that generated code may access without asking. An entry is empty
 * when its page is one that belongs in another entry: zero, or for the first entry, the second page.
 */
export class Tlb {
  private used: number[] = [];

  constructor(
    private readonly words: Int32Array,
    private readonly base: number,
  ) {
    this.empty(base / 4);
  }

  insert(page: number, host: number): void {
    const { words } = this;
    const word = this.wordOf(page);
    words[word] = page;
    words[word + 1] = page / 2 ** 32;
    words[word + HOST_WORD] = host;
    if (words[word + LISTED_WORD] === 0) this.used.push(word);
    words[word + LISTED_WORD] = 1;
  }

  /** Forgets the pages in [`start`, `end`). */
  remove(start: number, end: number): void {
    const removeIfInside = (word: number): void => {
      const page = this.words[word + 1] * 2 ** 32 + (this.words[word] >>> 0);
      if (this.words[word + LISTED_WORD] && page >= start && page < end) this.empty(word);
    };
    if (end - start > this.used.length * PAGE_SIZE) {
      this.used.forEach(removeIfInside);
    } else {
      for (let page = start; page < end; page += PAGE_SIZE) removeIfInside(this.wordOf(page));
    }
  }

  clear(): void {
    for (const word of this.used) {
      this.empty(word);
      this.words[word + LISTED_WORD] = 0;
    }
    this.used = [];
  }

  private wordOf(page: number): number {
    return (this.base + tlbOffset(page)) / 4;
  }

  private empty(word: number): void {
    this.words[word] = word * 4 === this.base ? PAGE_SIZE : 0;
    this.words[word + 1] = 0;
  }
}
