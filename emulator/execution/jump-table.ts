import { JUMP_ENTRIES, JUMP_ENTRY_BYTES } from '../memory/layout';
import { approximate } from '../registers';
import { JUMP_MASK, jumpOffset } from './lookups';
import { JumpEntry } from './protocol';

const BLOCK_WORD = JumpEntry.BLOCK / 4;
const LINK_WORD = JumpEntry.LINK / 4;

/** Maps pc to bytecode and to heat or a region, for generated code. It probes linearly. */
export class JumpTable {
  private used: number[] = [];

  constructor(
    private readonly words: Int32Array,
    private readonly base: number,
  ) {}

  /** Past this load, probing gets slow. */
  get isFull(): boolean {
    return this.used.length > 0.7 * JUMP_ENTRIES;
  }

  insert(pc: number, block: number): void {
    const word = this.find(pc);
    if (this.words[word + BLOCK_WORD] === 0) this.used.push(word);
    this.words[word] = pc;
    this.words[word + 1] = pc / 2 ** 32;
    this.words[word + BLOCK_WORD] = block;
  }

  has(pc: number): boolean {
    return this.words[this.find(pc) + BLOCK_WORD] !== 0;
  }

  /** The heat or region of `pc`; zero if it is not in the table. */
  link(pc: number): number {
    return this.words[this.find(pc) + LINK_WORD];
  }

  /** `pc` must be in the table. */
  setLink(pc: number, link: number): void {
    this.words[this.find(pc) + LINK_WORD] = link;
  }

  /** Blocks with more than `heat`, in the order in which they first ran. */
  hotterThan(heat: number): number[] {
    const { words } = this;
    const hot = this.used.filter((word) => words[word + LINK_WORD] > heat);
    return hot.map((word) => approximate(words, word));
  }

  clear(): void {
    for (const word of this.used) this.words.fill(0, word, word + JUMP_ENTRY_BYTES / 4);
    this.used = [];
  }

  /** The entry that holds `pc`, or else the empty one where it would go. */
  private find(pc: number): number {
    const { words } = this;
    const high = (pc / 2 ** 32) | 0;
    for (let offset = jumpOffset(pc); ; offset = (offset + JUMP_ENTRY_BYTES) & JUMP_MASK) {
      const word = (this.base + offset) / 4;
      const matches = words[word] === (pc | 0) && words[word + 1] === high;
      if (matches || words[word + BLOCK_WORD] === 0) return word;
    }
  }
}
