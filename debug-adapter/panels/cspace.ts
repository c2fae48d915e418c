import { describeReason, type LookupLevel as KernelLevel, type LookupTrace } from '../../kernel';
import { type Cap, type CNode, findObject, resolveCap, type Tcb } from '../../kernel/inspect';
import { hex } from '../protocol/format';
import type { CNodeModel, CSpaceModel, LookupLevel, LookupModel } from '../protocol/models/cspace';
import type { Guest } from '../target/guest';
import type { PanelContext } from './context';
import { capabilityModel } from './object-summary';
import { gone, objectRef, threadModel } from './references';
import { readStartupTables, type StartupTables } from './startup-tables';

const SLOTS_PER_PAGE = 100;
const OCCUPANCY_CELLS = 64;

export function cspaceModel(guest: Guest, thread?: Tcb): CSpaceModel {
  return {
    ...threadModel(guest, thread),
    root: thread?.cspace ? objectRef(thread.cspace) : undefined,
    depth: thread?.cspaceDepth ?? 0,
  };
}

export function cnodeModel(
  context: PanelContext,
  thread: Tcb | undefined,
  cnodeId: number,
  fromSlot: number,
): CNodeModel {
  const { kernel } = context.guest;
  const cnode = findObject(kernel, 'CNode', cnodeId) ?? gone('CNode');
  const owner = thread?.cspace === cnode ? thread : undefined;
  const tables: StartupTables = owner?.vspace
    ? readStartupTables(kernel, owner.vspace, context.localRoles)
    : { roles: new Map(), ranges: [] };

  const caps = cnode.caps();
  const onward = caps.filter((cap) => cap.index >= fromSlot);
  return {
    object: objectRef(cnode),
    sizeBits: cnode.sizeBits,
    guardBits: cnode.guardBits,
    guard: hex(cnode.guard),
    usedSlots: caps.length,
    occupancy: occupancy(cnode, caps),
    ranges: tables.ranges.filter((range) => range.to <= cnode.slotCount),
    slots: onward.slice(0, SLOTS_PER_PAGE).map((cap) => ({
      index: cap.index,
      capability: capabilityModel(cap),
      role: tables.roles.get(cap.index) ?? (owner && selfRole(owner, cap)),
    })),
    nextSlot: onward.at(SLOTS_PER_PAGE)?.index,
  };
}

function selfRole(thread: Tcb, cap: Cap): string | undefined {
  const isOwn = [thread, thread.vspace, thread.cspace].some((object) => object === cap.object);
  return isOwn && !cap.reply ? 'self' : undefined;
}

function occupancy(cnode: CNode, caps: Cap[]): number[] {
  const cells = new Array<number>(Math.min(OCCUPANCY_CELLS, cnode.slotCount)).fill(0);
  for (const { index } of caps) cells[Math.floor((index * cells.length) / cnode.slotCount)]++;
  return cells;
}

export function lookupModel(guest: Guest, thread: Tcb | undefined, text: string): LookupModel {
  const digits = text.replace(/[\s_]/g, '');
  if (!/^(\d+|0x[\da-f]+|0b[01]+)$/i.test(digits) || BigInt(digits) >= 2n ** 64n) {
    return { levels: [], failure: 'Type a 64-bit number, such as 70, 0x46 or 0b1000110.' };
  }
  const resolved = thread && resolveCap(thread, BigInt(digits));
  if (!resolved) return { levels: [], failure: 'The thread has no CSpace.' };

  const { cap, trace } = resolved;
  return {
    levels: trace.levels.map((level) => lookupLevel(guest, trace, level)),
    capability: cap ? capabilityModel(cap) : undefined,
    failure: cap ? undefined : `${describeReason({ kind: 'lookup', operand: 'Address', trace })}.`,
  };
}

function lookupLevel(guest: Guest, trace: LookupTrace, level: KernelLevel): LookupLevel {
  const { cnode, sizeBits, guardBits, bitsLeft, index } = level;
  const unused = BigInt.asUintN(bitsLeft, trace.address).toString(2).padStart(bitsLeft, '0');
  return {
    cnode: objectRef(findObject(guest.kernel, 'CNode', cnode)!),
    guardBits: bitsLeft === 0 ? '' : unused.slice(0, guardBits),
    indexBits: index?.toString(2).padStart(sizeBits, '0') ?? '',
    index,
  };
}
