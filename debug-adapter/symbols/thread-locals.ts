import { demangle } from './demangle';
import type { ElfFile } from './elf-file';
import { readRawSymbols, SymbolType } from './raw-symbols';

/** On aarch64 the thread pointer addresses a control block of two words, before the variables. */
const AARCH64_CONTROL_BLOCK = 16;

/** Where thread-local variables are, as distances from the thread pointer. */
export class ThreadLocals {
  private readonly symbols: { name: string; offset: bigint }[];
  private readonly blockStart: bigint;

  constructor(private readonly elf: ElfFile) {
    this.symbols = readRawSymbols(elf)
      .filter(({ type }) => type === SymbolType.ThreadLocal)
      .map(({ name, value }) => ({ name, offset: BigInt(value) }));
    const { size, alignment } = elf.tlsLayout();
    const aligned = (bytes: number): bigint => BigInt(Math.ceil(bytes / alignment) * alignment);
    this.blockStart = elf.arch === 'x86_64' ? -aligned(size) : aligned(AARCH64_CONTROL_BLOCK);
  }

  /** The linker leaves a discarded variable at offset 0, where only its symbol tells it apart. */
  distanceTo(offset: bigint, variable: string): bigint | undefined {
    // A function's static variable has a longer symbol, such as `main.count` or `count.0`.
    const isNamed = (name: string): boolean =>
      (demangle(name) ?? name).split(/\.|::/).includes(variable);
    const isLinked =
      offset !== 0n ||
      !this.elf.section('.symtab') ||
      this.symbols.some((symbol) => symbol.offset === 0n && isNamed(symbol.name));
    return isLinked ? this.blockStart + offset : undefined;
  }

  /** Undefined unless exactly one thread-local symbol has the name. */
  distanceToSymbol(name: string): bigint | undefined {
    const found = this.symbols.filter((symbol) => symbol.name === name);
    return found.length === 1 ? this.blockStart + found[0].offset : undefined;
  }
}
