import type { Fields, Pattern } from './encoding';

interface Compiled<Entry> {
  readonly entry: Entry;
  readonly mask: number;
  readonly bits: number;
  readonly fields: readonly { name: string; shift: number; width: number }[];
}

/** Bits 29:24, which tell the classes of instruction apart. */
const CLASS_MASK = 0x3f00_0000;

/** Finds the first entry whose pattern an instruction matches. */
export class PatternTable<Entry extends Pattern> {
  private compiled: readonly Compiled<Entry>[] | undefined;
  private readonly classes = new Map<number, readonly Compiled<Entry>[]>();

  constructor(private readonly entries: readonly Entry[]) {}

  match(word: number, pc: number): { entry: Entry; fields: Fields } | undefined {
    for (const { entry, mask, bits, fields: layout } of this.classOf(word & CLASS_MASK)) {
      if ((word & mask) !== bits) continue;
      const fields: Record<string, number> = { pc };
      for (const { name, shift, width } of layout) {
        fields[name] = ((fields[name] ?? 0) << width) | ((word >>> shift) & ((1 << width) - 1));
      }
      if (entry.allows?.(fields) ?? true) return { entry, fields };
    }
    return undefined;
  }

  private classOf(key: number): readonly Compiled<Entry>[] {
    let members = this.classes.get(key);
    if (!members) {
      this.compiled ??= this.entries.map(compile);
      members = this.compiled.filter(({ mask, bits }) => ((key ^ bits) & mask & CLASS_MASK) === 0);
      this.classes.set(key, members);
    }
    return members;
  }
}

function compile<Entry extends Pattern>(entry: Entry): Compiled<Entry> {
  const fields = [];
  let [mask, bits, shift] = [0, 0, 32];
  for (const part of entry.pattern.split(/[ ,]/)) {
    if (part[0] === '0' || part[0] === '1') {
      shift -= part.length;
      mask |= (2 ** part.length - 1) << shift;
      bits |= parseInt(part, 2) << shift;
    } else {
      const [name, stated] = part.split(':');
      const width = stated ? Number(stated) : /^R[a-z]/.test(name) ? 5 : 1;
      shift -= width;
      fields.push({ name, shift, width });
    }
  }
  if (shift !== 0) throw new Error(`The pattern "${entry.pattern}" has ${32 - shift} bits`);
  return { entry, mask, bits, fields };
}
