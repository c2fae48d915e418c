import type { Kernel } from '../../kernel';
import { Auxv, CAP_TABLE, localRole, PAGE_SIZE, RegionKind, ROLES } from '../../kernel/abi';
import { endOf, readVirtual, type VSpace } from '../../kernel/inspect';
import { hex } from '../protocol/format';
import type { SlotRange } from '../protocol/models/cspace';

const TABLE_HEADER_BYTES = 16;
const TABLE_ENTRY_BYTES = 24;
const LAYOUT_BYTES = 80;
const LAYOUT_RANGES = { allocate: 32, receive: 48, expand: 64 };

/** What a spawner told a process about its CSpace. */
export interface StartupTables {
  /** By slot. */
  roles: Map<number, string>;
  ranges: SlotRange[];
}

/** Reads them where the ABI puts them: the top page of the first stack, beside the auxv. */
export function readStartupTables(
  kernel: Kernel,
  vspace: VSpace,
  roleNames: string[],
): StartupTables {
  const stacks = vspace.areas.all().filter((area) => area.regionKind === RegionKind.STACK);
  for (const stack of stacks) {
    const page = new TopPage(kernel, vspace, endOf(stack) - PAGE_SIZE);
    const table = page.targetOf(Auxv.TRONA_CAP_TABLE, TABLE_HEADER_BYTES);
    if (table?.getUint32(0, true) !== CAP_TABLE.TRONA_CAP_TABLE_MAGIC.value) continue;
    const layout = page.targetOf(Auxv.TRONA_CSPACE_LAYOUT, LAYOUT_BYTES);
    return { roles: readRoles(table, roleNames), ranges: layout ? readRanges(layout) : [] };
  }
  return { roles: new Map(), ranges: [] };
}

class TopPage {
  private readonly view: DataView;

  constructor(
    kernel: Kernel,
    vspace: VSpace,
    private readonly address: number,
  ) {
    const bytes = readVirtual(kernel, vspace, address, PAGE_SIZE);
    this.view = new DataView(bytes.buffer, 0, bytes.length);
  }

  /** The rest of the page from where an auxv entry points, if that holds `bytes` at least. */
  targetOf(tag: number, bytes: number): DataView | undefined {
    const { view } = this;
    for (let at = view.byteLength - 16; at >= 0; at -= 8) {
      if (word(view, at) !== tag) continue;
      const offset = word(view, at + 8) - this.address;
      if (offset >= 0 && offset + bytes <= view.byteLength)
        return new DataView(view.buffer, offset);
    }
    return undefined;
  }
}

function word(view: DataView, at: number): number {
  return Number(view.getBigUint64(at, true));
}

function readRoles(table: DataView, localNames: string[]): Map<number, string> {
  const names = new Map([
    ...localNames.map((name) => [localRole(name), name] as const),
    ...Object.values(ROLES).map((role) => [role.value, role.serviceName] as const),
  ]);
  const room = Math.floor((table.byteLength - TABLE_HEADER_BYTES) / TABLE_ENTRY_BYTES);
  const roles = new Map<number, string>();
  for (let entry = 0; entry < Math.min(table.getUint32(8, true), room); entry++) {
    const at = TABLE_HEADER_BYTES + entry * TABLE_ENTRY_BYTES;
    const role = table.getUint32(at, true);
    roles.set(word(table, at + 16), names.get(role) ?? `role ${hex(role)}`);
  }
  return roles;
}

function readRanges(layout: DataView): SlotRange[] {
  return Object.entries(LAYOUT_RANGES)
    .map(([name, at]) => ({ name, from: word(layout, at), to: word(layout, at + 8) }))
    .filter(({ from, to }) => from < to)
    .sort((a, b) => a.from - b.from);
}
