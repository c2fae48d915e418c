import { CapFaultCause, Err, rightNames, type ObjectTypeName } from './abi';
import type { CapOrigin } from './cap/capability';
import { MAX_RESOLVE_LEVELS, type LookupTrace } from './cap/lookup';
import { hex } from './word';

/** A CNode, by id, and an index in it. */
export interface SlotFacts {
  readonly cnode: number;
  readonly index: number;
}

/** Why the kernel said no. `operand` is the argument at fault, by its name in the ABI table. */
export type Reason =
  | { readonly kind: 'lookup'; readonly operand: string; readonly trace: LookupTrace }
  | {
      readonly kind: 'wrongType';
      readonly operand: string;
      readonly slot: SlotFacts;
      readonly wanted: string;
      readonly got: ObjectTypeName;
    }
  | {
      readonly kind: 'missingRight';
      readonly operand: string;
      readonly slot: SlotFacts;
      readonly missing: number;
      readonly held: number;
      /** The derivation that left the right behind. */
      readonly droppedAt?: CapOrigin;
    }
  | { readonly kind: 'slotEmpty' | 'slotOccupied'; readonly slot: SlotFacts }
  | { readonly kind: 'slotRange'; readonly slot: SlotFacts; readonly slotCount: number }
  | { readonly kind: 'hasChildren'; readonly slot: SlotFacts; readonly children: number }
  | {
      readonly kind: 'memory';
      readonly resource: 'untypedBytes' | 'pages' | 'kernelFrames' | 'capSlots';
      readonly needed: number;
      readonly available: number;
    }
  | { readonly kind: 'badAddress'; readonly address: number; readonly access: 'read' | 'write' }
  | { readonly kind: 'notMapped' | 'alreadyMapped'; readonly address: number }
  /** `rule` completes "it must be ...". */
  | { readonly kind: 'argument'; readonly operand: string; readonly value: bigint; rule: string }
  /** The object is not in a state to do it; `text` says how. */
  | { readonly kind: 'state'; readonly text: string };

/**
 * Thrown while a syscall validates, before it has changed anything. It is no `Error`: guests are
 * refused all the time, and a host stack trace would say nothing.
 */
export class Refusal {
  constructor(
    readonly code: number,
    readonly reason: Reason,
  ) {}
}

export function refuse(code: number, reason: Reason): never {
  throw new Refusal(code, reason);
}

export function refuseState(text: string, code = Err.INVALID_OPERATION): never {
  refuse(code, { kind: 'state', text });
}

export function refuseArgument(
  operand: string,
  value: number | bigint,
  rule: string,
  code = Err.INVALID_ARGUMENT,
): never {
  refuse(code, { kind: 'argument', operand, value: BigInt(value), rule });
}

const RESOURCES = {
  untypedBytes: 'bytes of the untyped',
  pages: 'pages of memory',
  kernelFrames: "of the kernel's frames",
  capSlots: 'of the global cap slots',
};

/** The reason as a clause, without a capital or a full stop. */
export function describeReason(reason: Reason): string {
  switch (reason.kind) {
    case 'lookup':
      return `${reason.operand} ${reason.trace.address} ${describeLookup(reason.trace)}`;
    case 'wrongType':
      return `${capIn(reason)} has type ${reason.got}, not ${reason.wanted}`;
    case 'missingRight':
      return `${capIn(reason)} lacks ${rightNames(reason.missing).join(' and ') || 'those rights'}`;
    case 'slotEmpty':
      return `slot ${reason.slot.index} is empty`;
    case 'slotOccupied':
      return `slot ${reason.slot.index} already holds a cap`;
    case 'slotRange':
      return `slot ${reason.slot.index} is past the end of a CNode of ${reason.slotCount} slots`;
    case 'hasChildren':
      return `the cap in slot ${reason.slot.index} still has caps derived from it (${reason.children})`;
    case 'memory':
      return `it needs ${reason.needed} ${RESOURCES[reason.resource]}, and ${reason.available} are left`;
    case 'badAddress':
      return `the thread cannot ${reason.access} address ${hex(reason.address)}`;
    case 'notMapped':
      return `no page is mapped at ${hex(reason.address)}`;
    case 'alreadyMapped':
      return `something is already mapped at ${hex(reason.address)}`;
    case 'argument':
      return `${reason.operand} is ${reason.value < 256n ? reason.value : hex(reason.value)}, but must be ${reason.rule}`;
    case 'state':
      return reason.text;
  }
}

function capIn({ operand, slot }: { operand: string; slot: SlotFacts }): string {
  return `the cap in slot ${slot.index} (${operand})`;
}

function describeLookup({ cause, levels }: LookupTrace): string {
  const { index, sizeBits, guard, guardBits, bitsLeft } = levels[levels.length - 1];
  const where = levels.length > 1 ? ` at level ${levels.length}` : '';
  if (cause === CapFaultCause.SLOT_EMPTY) return `leads to slot ${index}${where}, which is empty`;
  if (cause === CapFaultCause.GUARD_MISMATCH) {
    return `does not match the ${guardBits}-bit guard ${hex(guard)}${where}`;
  }
  if (cause === CapFaultCause.INVALID_SLOT) {
    return index === undefined
      ? `is past the end of a CNode of ${2 ** sizeBits} slots`
      : `has bits left at slot ${index}${where}, which holds no CNode`;
  }
  return levels.length > MAX_RESOLVE_LEVELS
    ? `leads through more than ${MAX_RESOLVE_LEVELS} CNodes`
    : `has ${bitsLeft} bits left${where}, where the CNode takes ${guardBits + sizeBits}`;
}
