import type { Moment, ObjectRef, SourceLine, ThreadModel } from './common';

export interface CapabilityModel {
  id: number;
  object: ObjectRef;
  /** The rights that mean something for the object's type. */
  rights: { name: string; held: boolean }[];
  /** It was made by CNODE_SAVE_CALLER, and its object is the caller. */
  isReply: boolean;
  badge?: string;
  /** The object's size or state in a few words. */
  summary: string;
}

export interface SlotModel {
  index: number;
  capability: CapabilityModel;
  /** What the process knows this slot as: a role of its cap table, or a fixed slot. */
  role?: string;
}

export interface SlotRange {
  name: string;
  from: number;
  to: number;
}

export interface CNodeModel {
  object: ObjectRef;
  sizeBits: number;
  guardBits: number;
  guard: string;
  usedSlots: number;
  /** The used slots in each of equal parts of the CNode. */
  occupancy: number[];
  /** The slot allocator's ranges. */
  ranges: SlotRange[];
  /** One page of the used slots. */
  slots: SlotModel[];
  /** Where the next page starts. */
  nextSlot?: number;
}

export interface CSpaceModel extends ThreadModel {
  root?: ObjectRef;
  /** How many bits of an address a lookup uses; 0 for a flat CSpace. */
  depth: number;
}

export interface DerivationNode {
  capability: CapabilityModel;
  /** How far it is indented. */
  level: number;
  holder: string;
  holderThread?: number;
  slot?: number;
  /** Revoking the chosen capability removes this one. */
  revoked: boolean;
}

export interface CapabilityDetails {
  /** Its ancestors, its descendants and every other capability to its object, in tree order. */
  tree: DerivationNode[];
  /** How many more there are. */
  omitted: number;
  origin: { text: string; source?: SourceLine; moment?: Moment };
  revocation: string;
}

export interface LookupLevel {
  cnode: ObjectRef;
  /** The bits of the address that this level uses, in binary. */
  guardBits: string;
  indexBits: string;
  index?: number;
}

export interface LookupModel {
  levels: LookupLevel[];
  capability?: CapabilityModel;
  /** Why it leads nowhere. */
  failure?: string;
}
