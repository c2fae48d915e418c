import type { ElfFile } from '../elf-file';
import { containsAddress, type AddressRange } from '../model';
import { lastAtOrBefore, RangeIndex } from '../range-index';
import { Attribute, Tag } from './constants';
import type { Entry } from './entry';
import { Unit } from './unit';

/** The compilation units of a program, by address and by offset. */
export class DebugInfo {
  readonly units: Unit[] = [];
  private readonly byAddress: RangeIndex<AddressRange & { unit: Unit }>;

  constructor(readonly elf: ElfFile) {
    const reader = elf.reader('.debug_info');
    elf.damage.attempt('.debug_info', () => {
      while (!reader.atEnd) {
        const start = reader.offset;
        const record = reader.record();
        elf.damage.attempt('.debug_info', () => this.units.push(new Unit(this, start, record)));
      }
    });
    // The units' own ranges are used because .debug_aranges is often missing or incomplete.
    this.byAddress = new RangeIndex(
      this.units.flatMap((unit) => codeOf(unit).map(({ start, end }) => ({ start, end, unit }))),
    );
  }

  unitAt(address: number): Unit | undefined {
    return this.byAddress.find(address)?.unit;
  }

  entryAt(offset: number): Entry | undefined {
    return this.units[lastAtOrBefore(this.units, offset)]?.entryAt(offset);
  }

  /** The function at an address, then each block and inlined call that holds it, going inwards. */
  scopesAt(address: number): Entry[] {
    const scopes: Entry[] = [];
    let scope = this.unitAt(address)?.functionAt(address);
    for (; scope; scope = innerScope(scope, address)) scopes.push(scope);
    return scopes;
  }
}

function codeOf(unit: Unit): readonly AddressRange[] {
  const declaresCode = unit.root.value(Attribute.Ranges) ?? unit.root.value(Attribute.HighPc);
  return declaresCode ? unit.root.ranges : unit.lines.sequences.items;
}

function innerScope(scope: Entry, address: number): Entry | undefined {
  return scope.children.find(
    (child) =>
      (child.tag === Tag.LexicalBlock || child.tag === Tag.InlinedSubroutine) &&
      containsAddress(child.ranges, address),
  );
}
