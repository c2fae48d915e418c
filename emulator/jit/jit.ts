import type { AddressSpace } from '../execution/address-space';
import type { CodeCache } from '../execution/code-cache';
import type { Helpers } from '../execution/helpers';
import { IMPORTS, Import, Link } from '../execution/protocol';
import type { FrontEnd } from '../front-end';
import type { Assembler } from '../interpreter/assembler';
import { Cell, MAX_REGIONS, RAM, REGION_PATIENCE } from '../memory/layout';
import { compileModule } from '../wasm/module';
import { RegionEmitter } from './emitter';
import { type Node, type Profile, planRegion } from './plan';
import { structureOf } from './structure';
import { TreeLifter } from './tree';

/** Heat must stay positive. */
const HOTTEST = 2 ** 30;
/** Blocks with less than this share of the heat that triggers compiling are left out. */
const LEAST_WARMTH = 1 / 256;
/** Hand-overs before a region is merged, as multiples of the threshold for compiling. */
const PATIENCE = { base: 64, perBlock: 4 };
/** An instruction that bails out this often, within this many steps, is compiled not to. */
const BAILS = { count: 2500, within: 2500 * 4000 };

export interface JitParts {
  readonly frontEnd: FrontEnd;
  readonly assembler: Assembler;
  readonly code: CodeCache;
  readonly helpers: Helpers;
  readonly env: { memory: WebAssembly.Memory; table: WebAssembly.Table };
}

interface Region {
  readonly index: number;
  /** Older regions have lower numbers. */
  readonly serial: number;
  readonly space: AddressSpace;
  readonly roots: readonly number[];
  readonly blocks: ReadonlySet<number>;
  /** How many merges made it. Each needs more evidence than the last. */
  readonly generation: number;
  /** The entries that the jump table still sends here. */
  readonly entries: Set<number>;
}

interface SpaceRecord {
  /** The region of each entry. */
  readonly entries: Map<number, Region>;
  /** The heat of blocks when they were compiled. In the jump table they start again from zero. */
  readonly heats: Map<number, number>;
  readonly bails: Map<number, { count: number; since: number }>;
  readonly careful: Set<number>;
}

/**
 * Decides what to compile. Code that gets hot is compiled up to the regions that exist already,
 * which is cheap; regions that then keep handing over to each other are merged.
 */
export class Jit {
  private readonly words: Int32Array;
  private readonly regions: (Region | undefined)[] = [];
  private readonly freeIndices: number[] = [];
  private readonly records = new Map<AddressSpace, SpaceRecord>();
  private serial = 0;
  private refillsAtLastBail = 0;

  constructor(
    private readonly parts: JitParts,
    private readonly threshold: number,
  ) {
    this.words = new Int32Array(parts.env.memory.buffer);
    this.words[Cell.HOT / 4] = Math.min(threshold, HOTTEST);
  }

  compile(space: AddressSpace, pc: number): void {
    if (this.threshold === Infinity) return space.jumps.setLink(pc, 0);
    this.install(space, [pc], planRegion(this.profile(space, false), [pc]), 0);
  }

  /** The last region keeps handing over, this time to `pc`. */
  merge(pc: number): void {
    const region = this.lastRegion;
    const { space } = region;
    const other = this.recordOf(space).entries.get(pc);
    this.setPatience(region, 2 * region.generation + 4);
    if (!other || other === region) return;
    const pair = [region, other].sort((a, b) => a.serial - b.serial);
    const roots = [...new Set([...pair.flatMap((each) => each.roots), pc])];
    const nodes = planRegion(this.profile(space, true), roots);
    const planned = new Set(nodes.map(({ block }) => block.address));
    const fits = pair.every(({ blocks }) => [...blocks].every((block) => planned.has(block)));
    if (fits) this.install(space, roots, nodes, Math.max(region.generation, other.generation) + 1);
  }

  /** `refills` counts TLB refills: bailing out for one of those is no fault of the code's. */
  noteBail(pc: number, instant: number, refills: number): void {
    const refilled = refills !== this.refillsAtLastBail;
    this.refillsAtLastBail = refills;
    if (refilled) return;
    const region = this.lastRegion;
    const { bails, careful } = this.recordOf(region.space);
    const record = bails.get(pc) ?? { count: 0, since: instant };
    bails.set(pc, record);
    if (++record.count < BAILS.count) return;
    bails.delete(pc);
    if (careful.has(pc) || Math.abs(instant - record.since) > BAILS.within) return;
    careful.add(pc);
    const { space, roots, generation } = region;
    const profile = this.profile(space, generation > 0, region);
    this.install(space, roots, planRegion(profile, roots), generation);
  }

  /** The space's jump table no longer leads to any region. */
  forget(space: AddressSpace): void {
    for (const region of this.records.get(space)?.entries.values() ?? []) this.free(region);
    this.records.delete(space);
  }

  private get lastRegion(): Region {
    return this.regions[this.words[Cell.REGION / 4]]!;
  }

  private recordOf(space: AddressSpace): SpaceRecord {
    let record = this.records.get(space);
    record ??= { entries: new Map(), heats: new Map(), bails: new Map(), careful: new Set() };
    this.records.set(space, record);
    return record;
  }

  private profile(space: AddressSpace, merging: boolean, replacing?: Region): Profile {
    const { code, assembler } = this.parts;
    const { entries, heats } = this.recordOf(space);
    const heat = (pc: number): number => Math.max(heats.get(pc) ?? 0, space.jumps.link(pc));
    const least = Math.floor(this.threshold * LEAST_WARMTH);
    return {
      heat,
      blockAt: (pc) =>
        space.jumps.has(pc) && heat(pc) >= least ? code.peek(space, pc) : undefined,
      targetsOf: (block) => assembler.targetsAt(block.profile, block.address),
      isTaken: (pc) => !merging && entries.has(pc) && entries.get(pc) !== replacing,
    };
  }

  private install(
    space: AddressSpace,
    roots: readonly number[],
    nodes: readonly Node[],
    generation: number,
  ): void {
    const { frontEnd, helpers, env } = this.parts;
    const index = this.freeIndices.pop() ?? this.regions.length;
    if (index === MAX_REGIONS) return this.evictOldest();
    const record = this.recordOf(space);
    const structure = structureOf(nodes);
    const lifter = new TreeLifter(frontEnd, structure.roots, record.careful);
    const trees = new Map([...structure.roots].map((root) => [root, lifter.lift(root)]));
    const firstLink = Link.REGION | (index << Link.ENTRY_BITS);
    const { code } = new RegionEmitter(structure, trees, { space: space.base, firstLink, helpers });
    const module = compileModule(code, [IMPORTS[Import.CALL_HELPER]], { leastBytes: RAM });
    env.table.set(index, new WebAssembly.Instance(module, { env }).exports.run);

    const blocks = new Set(nodes.map(({ block }) => block.address));
    const entries = new Set<number>();
    const region = { index, serial: this.serial++, space, roots, blocks, generation, entries };
    this.regions[index] = region;
    this.setPatience(region, 2 * generation);
    this.link(region, structure.entries, firstLink);
  }

  private link(region: Region, entries: readonly Node[], firstLink: number): void {
    const { jumps } = region.space;
    const record = this.recordOf(region.space);
    for (const pc of region.blocks) {
      if (record.entries.has(pc)) continue;
      record.heats.set(pc, Math.max(record.heats.get(pc) ?? 0, jumps.link(pc)));
      jumps.setLink(pc, 0);
    }
    entries.forEach(({ block: { address } }, number) => {
      const previous = record.entries.get(address);
      previous?.entries.delete(address);
      if (previous?.entries.size === 0) this.free(previous);
      region.entries.add(address);
      record.entries.set(address, region);
      jumps.setLink(address, firstLink | number);
    });
  }

  private setPatience({ index, blocks }: Region, doublings: number): void {
    const patience =
      (this.threshold + 1) * (PATIENCE.base + PATIENCE.perBlock * blocks.size) * 2 ** doublings;
    this.words[REGION_PATIENCE / 4 + index] = Math.min(patience, HOTTEST);
  }

  private evictOldest(): void {
    const oldest = this.regions.reduce((a, b) => (a!.serial < b!.serial ? a : b))!;
    this.parts.code.flush(oldest.space);
  }

  private free(region: Region): void {
    if (this.regions[region.index] !== region) return;
    this.regions[region.index] = undefined;
    this.parts.env.table.set(region.index, null);
    this.freeIndices.push(region.index);
  }
}
