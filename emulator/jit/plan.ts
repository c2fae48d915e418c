import type { Block } from '../execution/block';

/** Instructions in a region. V8's optimising compiler slows down sharply on larger functions. */
const MAX_REGION_INSTRUCTIONS = 1200;
/** Instructions in a function that is copied into its callers, with those that it calls in turn. */
const MAX_INLINED_INSTRUCTIONS = 120;
const MAX_INLINE_DEPTH = 3;
/** Beyond this many targets, a lookup is faster than comparing with each. */
const MAX_PREDICTED_JUMPS = 2;
const MAX_PREDICTED_RETURNS = 3;

/** What has been seen of the code in one address space. */
export interface Profile {
  /** The block at `pc`, if it has run often enough to be worth compiling. */
  blockAt(pc: number): Block | undefined;
  heat(pc: number): number;
  /** Where an indirect jump has gone. */
  targetsOf(block: Block): number[];
  /** Whether to leave `pc` to the region that already starts there. */
  isTaken(pc: number): boolean;
}

/** A function body, or one copy of it inside a caller. */
interface Context {
  readonly nodes: Map<number, Node>;
  readonly caller?: { readonly context: Context; readonly site: number; readonly heat: number };
}

/** A block's place in a region. */
export interface Node {
  readonly block: Block;
  readonly heat: number;
  /** Where it goes inside the region, by address. For an indirect jump these are predictions. */
  readonly edges: Map<number, Node>;
  /** It can be reached from outside, or by a lookup. */
  isEntry: boolean;
  /** Its indirect jump may well lead to an entry that is not among its edges. */
  looksUp: boolean;
}

interface Candidate {
  readonly pc: number;
  readonly context: Context;
  readonly from?: Node;
  readonly isEntry?: boolean;
}

/** Chooses the blocks of a region, hottest first. The nodes of `roots` come first, in order. */
export function planRegion(profile: Profile, roots: readonly number[]): Node[] {
  return new Planner(profile).plan(roots);
}

class Planner {
  private readonly outermost: Context = { nodes: new Map() };
  private readonly nodes: Node[] = [];
  private readonly candidates: Candidate[] = [];
  private readonly inlinedSizes = new Map<number, number>();
  private size = 0;

  constructor(private readonly profile: Profile) {}

  plan(roots: readonly number[]): Node[] {
    for (const pc of roots) if (!this.outermost.nodes.has(pc)) this.add(pc, this.outermost);
    while (this.candidates.length > 0) {
      const { pc, context, from, isEntry } = this.takeHottest();
      const taken = context === this.outermost && this.profile.isTaken(pc);
      const node = context.nodes.get(pc) ?? (taken ? undefined : this.add(pc, context));
      if (!node) continue;
      from?.edges.set(pc, node);
      node.isEntry ||= isEntry === true;
    }
    this.predictReturns();
    return this.nodes;
  }

  /** A function that has been begun inline is finished first. */
  private takeHottest(): Candidate {
    const { candidates } = this;
    const priority = ({ pc, context }: Candidate): number =>
      context.caller ? Infinity : this.profile.heat(pc);
    const priorities = candidates.map(priority);
    return candidates.splice(priorities.lastIndexOf(Math.max(...priorities)), 1)[0];
  }

  private add(pc: number, context: Context): Node | undefined {
    const block = this.profile.blockAt(pc);
    if (!block || (this.size >= MAX_REGION_INSTRUCTIONS && !context.caller)) return undefined;
    const heat = Math.min(this.profile.heat(pc), context.caller?.heat ?? Infinity);
    const node: Node = { block, heat, edges: new Map(), isEntry: false, looksUp: false };
    context.nodes.set(pc, node);
    this.nodes.push(node);
    this.size += block.size;
    this.candidates.push(...this.successors(node, context));
    return node;
  }

  private successors(from: Node, context: Context): Candidate[] {
    const { block, heat } = from;
    const { caller } = context;
    if (block.role === 'return') {
      return caller ? [{ pc: caller.site, context: caller.context, from }] : [];
    }
    if (block.role === 'call' && (caller || this.canInline(block))) {
      const copy = { nodes: new Map(), caller: { context, site: block.end, heat } };
      return [{ pc: block.targets[0], context: copy, from }];
    }

    const seen = block.profile ? this.profile.targetsOf(block) : [];
    const predicted = seen.length <= MAX_PREDICTED_JUMPS;
    const isCall = block.role === 'call';
    from.looksUp = block.profile !== 0;
    return [
      ...block.targets.map((pc) => ({ pc, context, from, isEntry: isCall })),
      ...seen.map((pc) => ({ pc, context, from: predicted ? from : undefined, isEntry: true })),
      ...(block.role ? [{ pc: block.end, context, isEntry: true }] : []),
    ];
  }

  private canInline({ targets: [callee] }: Block): boolean {
    if (callee === undefined || !this.profile.blockAt(callee)) return false;
    if (!this.inlinedSizes.has(callee)) this.inlinedSizes.set(callee, this.inlinedSize(callee, 1));
    return this.inlinedSizes.get(callee)! <= MAX_INLINED_INSTRUCTIONS;
  }

  /** `Infinity` if the function has a loop, a system call or an indirect jump. */
  private inlinedSize(start: number, depth: number): number {
    const finished = new Map<number, boolean>();
    let size = 0;
    const visit = (pc: number): void => {
      const block = this.profile.blockAt(pc);
      if (!block || finished.get(pc) || size > MAX_INLINED_INSTRUCTIONS) return;
      const awkward = finished.has(pc) || block.profile !== 0 || block.role === 'syscall';
      size += awkward ? Infinity : block.size;
      if (awkward) return;
      finished.set(pc, false);
      if (block.role === 'call') {
        size += depth < MAX_INLINE_DEPTH ? this.inlinedSize(block.targets[0], depth + 1) : Infinity;
        visit(block.end);
      } else {
        block.targets.forEach(visit);
      }
      finished.set(pc, true);
    };
    visit(start);
    return size;
  }

  /** A function with few callers in the region returns to them without a lookup. */
  private predictReturns(): void {
    const { nodes } = this.outermost;
    const sites = new Map<Node, Set<Node>>();
    for (const call of nodes.values()) {
      const site = nodes.get(call.block.end);
      if (call.block.role !== 'call' || !site?.isEntry) continue;
      const body = new Set([...call.edges.values()].filter((callee) => callee.isEntry));
      for (const node of body) {
        const { role, end } = node.block;
        if (role === 'return') sites.set(node, (sites.get(node) ?? new Set()).add(site));
        const onward =
          role === 'call' || role === 'syscall' ? [nodes.get(end)] : node.edges.values();
        for (const next of onward) if (next) body.add(next);
      }
    }
    // The returns that follow an indirect jump or call have not all been found.
    const callsBlindly = this.nodes.some(({ block }) => block.profile !== 0);
    for (const node of nodes.values())
      node.looksUp ||= callsBlindly && node.block.role === 'return';
    for (const [node, targets] of sites) {
      if (targets.size > MAX_PREDICTED_RETURNS) node.looksUp = true;
      else for (const site of targets) node.edges.set(site.block.address, site);
    }
  }
}
