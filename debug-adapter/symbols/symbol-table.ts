import { demangle } from './demangle';
import type { ElfFile } from './elf-file';
import type { AddressRange } from './model';
import { RangeIndex } from './range-index';
import { readRawSymbols, SymbolType } from './raw-symbols';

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
  private byName?: Map<string, ElfSymbol>;

  constructor(private readonly elf: ElfFile) {
    const entries = readEntries(elf).sort((a, b) => a.start - b.start || a.rank - b.rank);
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

function readEntries(elf: ElfFile): Entry[] {
  return readRawSymbols(elf)
    .filter(({ type }) => type <= SymbolType.Function)
    .map(({ name, type, isLocal, value, size }) => ({
      rawName: name,
      start: value + elf.bias,
      end: value + elf.bias + size,
      rank: (type === SymbolType.Label ? 0 : 2) + (isLocal ? 0 : 1),
    }));
}
