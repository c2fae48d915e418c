import {
  JUMP_TABLE,
  PAGE_SIZE,
  READ_TLB,
  SPACES,
  SPACE_BYTES,
  SPACE_COUNT,
  WRITE_TLB,
} from '../memory/layout';
import { Tlb } from '../memory/tlb';
import type { Block } from './block';
import type { CodeMapping } from './code-cache';
import { JumpTable } from './jump-table';

/** What the machine caches about one address space. None of it is visible to guests. */
export class AddressSpace {
  readonly readTlb: Tlb;
  readonly writeTlb: Tlb;
  readonly jumps: JumpTable;
  /** Pages that code has run from, by virtual address. */
  readonly codePages = new Map<number, CodeMapping>();
  /** Blocks of one instruction that lies across two pages. */
  readonly straddlers = new Map<number, Block>();
  lastUsed = 0;
  /** Execution last stopped at an arbitrary instruction, which says nothing about what is hot. */
  interrupted = false;

  constructor(
    readonly root: number,
    /** Where its tables are in the machine's memory. */
    readonly base: number,
    words: Int32Array,
  ) {
    this.readTlb = new Tlb(words, base + READ_TLB);
    this.writeTlb = new Tlb(words, base + WRITE_TLB);
    this.jumps = new JumpTable(words, base + JUMP_TABLE);
  }

  /** May say yes wrongly, when the range is large. */
  hasCodeIn(start: number, end: number): boolean {
    if (end - start > this.codePages.size * PAGE_SIZE) return true;
    for (let page = start; page < end; page += PAGE_SIZE) if (this.codePages.has(page)) return true;
    return false;
  }
}

/** Gives address spaces their tables, so that switching between them flushes nothing. */
export class AddressSpaces {
  private readonly byRoot = new Map<number, AddressSpace>();
  private readonly freeBases = Array.from(
    { length: SPACE_COUNT },
    (_, index) => SPACES + (SPACE_COUNT - 1 - index) * SPACE_BYTES,
  );
  private clock = 0;
  /** A client and its server take turns, so the space before the latest is usually the next. */
  private latest: AddressSpace | undefined;
  private previous: AddressSpace | undefined;

  constructor(
    private readonly words: Int32Array,
    private readonly forgetCode: (space: AddressSpace) => void,
  ) {}

  all(): Iterable<AddressSpace> {
    return this.byRoot.values();
  }

  find(root: number): AddressSpace | undefined {
    return this.byRoot.get(root);
  }

  use(root: number): AddressSpace {
    const { previous } = this;
    const space = previous?.root === root ? previous : (this.find(root) ?? this.create(root));
    this.previous = this.latest;
    this.latest = space;
    space.lastUsed = ++this.clock;
    return space;
  }

  release(space: AddressSpace): void {
    this.latest = this.previous = undefined;
    this.forgetCode(space);
    space.readTlb.clear();
    space.writeTlb.clear();
    this.byRoot.delete(space.root);
    this.freeBases.push(space.base);
  }

  private create(root: number): AddressSpace {
    if (this.freeBases.length === 0) {
      this.release([...this.all()].reduce((a, b) => (a.lastUsed <= b.lastUsed ? a : b)));
    }
    const space = new AddressSpace(root, this.freeBases.pop()!, this.words);
    this.byRoot.set(root, space);
    return space;
  }
}
