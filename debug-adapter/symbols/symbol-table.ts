import { demangle } from './demangle';
import type { ElfFile } from './elf-file';
import type { AddressRange } from './model';
import { RangeIndex } from './range-index';

const SYMBOL_SIZE = 24;
const STT_NOTYPE = 0;
const STT_FUNC = 2;
const STT_TLS = 6;
const STB_LOCAL = 0;

export interface ElfSymbol {
  /** Demangled. */
  name: string;
  address: number;
  size: number;
  isCode: boolean;
}

interface Entry extends AddressRange {
  rawName: string;
  /** Among symbols of one address, the highest rank names it. */
  rank: number;
}

/** The functions, objects and assembly labels of `.symtab`. */
export class SymbolTable {
  private readonly index: RangeIndex<Entry>;
  /** The names of the thread-local variables at offset 0. */
  private readonly firstThreadLocals: string[] = [];
  private byName?: Map<string, ElfSymbol>;

  constructor(private readonly elf: ElfFile) {
    const entries = readEntries(elf, this.firstThreadLocals).sort(
      (a, b) => a.start - b.start || a.rank - b.rank,
    );
    this.extendLabels(entries);
    this.index = new RangeIndex(entries);
  }

  at(address: number): ElfSymbol | undefined {
    const entry = this.index.find(address);
    return entry && this.describe(entry);
  }

  named(name: string): ElfSymbol | undefined {
    this.byName ??= new Map(
      this.index.items
        .toSorted((a, b) => a.rank - b.rank)
        .map((entry) => this.describe(entry))
        .map((symbol) => [symbol.name, symbol]),
    );
    return this.byName.get(name);
  }

  /** A function's static variable has a longer symbol, such as `main.count` or `count.0`. */
  isFirstThreadLocal(name: string): boolean {
    return this.firstThreadLocals.some((raw) =>
      (demangle(raw) ?? raw).split(/\.|::/).includes(name),
    );
  }

  private describe({ rawName, start, end }: Entry): ElfSymbol {
    const name = demangle(rawName) ?? rawName;
    return { name, address: start, size: end - start, isCode: this.elf.isCode(start) };
  }

  /** A code label has no size: outside any function, it names the code up to the next symbol. */
  private extendLabels(sorted: Entry[]): void {
    const sized = new RangeIndex(sorted.filter((entry) => entry.end > entry.start));
    let next = Infinity;
    for (let index = sorted.length - 1; index >= 0; index--) {
      const entry = sorted[index];
      if (sorted[index + 1]?.start > entry.start) next = sorted[index + 1].start;
      if (entry.end > entry.start || !this.elf.isCode(entry.start) || sized.find(entry.start)) {
        continue;
      }
      const section = this.elf.sections.find(
        ({ start, end }) => start <= entry.start && entry.start < end,
      );
      entry.end = Math.min(next, section?.end ?? entry.start);
    }
  }
}

function readEntries(elf: ElfFile, firstThreadLocals: string[]): Entry[] {
  const entries: Entry[] = [];
  const table = elf.reader('.symtab');
  elf.damage.attempt('.symtab', () => {
    while (!table.atEnd) {
      const record = table.slice(SYMBOL_SIZE);
      const nameOffset = record.unsigned(4);
      const info = record.u8();
      record.skip(1);
      const sectionIndex = record.unsigned(2);
      const start = record.unsigned(8) + elf.bias;
      const end = start + record.unsigned(8);
      const type = info & 0xf;
      if (sectionIndex === 0 || sectionIndex >= elf.sections.length) continue;
      const rawName = elf.reader('.strtab', nameOffset).string();
      if (type === STT_TLS && start === elf.bias) firstThreadLocals.push(rawName);
      // aarch64 marks code and data with "$x" and "$d", and ".L" starts a compiler's own label.
      if (type > STT_FUNC || /^(\$|\.L|$)/.test(rawName)) continue;
      const rank = (type === STT_NOTYPE ? 0 : 2) + (info >> 4 === STB_LOCAL ? 0 : 1);
      entries.push({ rawName, start, end, rank });
    }
  });
  return entries;
}
