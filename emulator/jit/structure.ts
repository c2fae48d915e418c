import type { Node } from './plan';

/** A tree of blocks, or a loop whose header is the root of its first tree. */
export interface Item {
  readonly root: Node;
  /** For a loop, the items after its first tree. */
  readonly rest?: readonly Item[];
}

/**
 * A region in the shape that WebAssembly needs. Control goes forward through `items`, round a loop,
 * or through a dispatcher to an entry. A node that has one predecessor is compiled as part of that
 * predecessor, which makes a tree of blocks under each root.
 */
export interface Structure {
  readonly items: readonly Item[];
  readonly entries: readonly Node[];
  readonly roots: ReadonlySet<Node>;
  /**
   * Every cycle passes through an entry or a loop header, so only these check the budget. For each,
   * the most instructions that can run before the next check.
   */
  readonly reach: ReadonlyMap<Node, number>;
}

/** Instructions in a tree, which bounds the locals that the function needs. */
const MAX_TREE_INSTRUCTIONS = 160;

export function structureOf(nodes: readonly Node[]): Structure {
  const { order, backEdges } = search(nodes);
  const predecessors = predecessorsOf(nodes);
  const loops = findLoops(backEdges, predecessors);
  const roots = findRoots(order, predecessors);
  const items = nest(
    order.filter((node) => roots.has(node)),
    loops,
  );
  // Entering at an outermost loop costs nothing, and lets a run that was interrupted back in.
  for (const { root, rest } of items) root.isEntry ||= rest !== undefined;

  const longest = new Map<Node, number>();
  const checks = (node: Node): boolean => node.isEntry || loops.has(node);
  for (const node of order.toReversed()) {
    const onward = [...node.edges.values()].map((next) => (checks(next) ? 0 : longest.get(next)!));
    longest.set(node, node.block.size + Math.max(0, ...onward));
  }
  const reach = new Map([...longest].filter(([node]) => checks(node)));
  return { items, roots, reach, entries: order.filter((node) => node.isEntry) };
}

/** The roots of an item, those of inner loops included. */
export function rootsIn({ root, rest = [] }: Item): Node[] {
  return [root, ...rest.flatMap(rootsIn)];
}

/** A loop with an entry inside it has to go round by the dispatcher, so its header is an entry too. */
function findLoops(
  backEdges: ReadonlyMap<Node, Node[]>,
  predecessors: Map<Node, Node[]>,
): Map<Node, Set<Node>> {
  const loops = new Map<Node, Set<Node>>();
  for (const [header, latches] of backEdges) {
    const body = loopBody(header, latches, predecessors);
    if (body) {
      loops.set(header, body);
    } else if (!header.isEntry) {
      header.isEntry = true;
      return findLoops(backEdges, predecessors);
    }
  }
  return loops;
}

function nest(roots: readonly Node[], loops: ReadonlyMap<Node, ReadonlySet<Node>>): Item[] {
  const items: Item[] = [];
  const nested = new Set<Node>();
  for (const root of roots) {
    if (nested.has(root)) continue;
    const body = loops.get(root);
    const inside = body && roots.filter((other) => other !== root && body.has(other));
    inside?.forEach((member) => nested.add(member));
    items.push({ root, rest: inside && nest(inside, loops) });
  }
  return items;
}

/** Orders nodes so that only back edges go backwards. A node that nothing earlier reaches is an entry. */
function search(nodes: readonly Node[]): { order: Node[]; backEdges: Map<Node, Node[]> } {
  const finished = new Map<Node, boolean>();
  const backEdges = new Map<Node, Node[]>();
  const order: Node[] = [];
  const visit = (node: Node): void => {
    finished.set(node, false);
    for (const next of node.edges.values()) {
      // A return to an entry closes no loop that could stay out of the dispatcher.
      if (node.block.role === 'return' && next.isEntry) continue;
      if (!finished.has(next)) visit(next);
      else if (!finished.get(next)) backEdges.set(next, [...(backEdges.get(next) ?? []), node]);
    }
    finished.set(node, true);
    order.push(node);
  };
  for (const node of [nodes[0], ...nodes.filter(({ isEntry }) => isEntry), ...nodes]) {
    if (finished.has(node)) continue;
    node.isEntry = true;
    visit(node);
  }
  return { order: order.reverse(), backEdges };
}

/** A predecessor is listed once for each way that it leads to the node. */
function predecessorsOf(nodes: readonly Node[]): Map<Node, Node[]> {
  const predecessors = new Map(nodes.map((node): [Node, Node[]] => [node, []]));
  for (const node of nodes) {
    for (const [address, next] of node.edges) {
      predecessors.get(next)!.push(node);
      const ways = node.block.targets.filter((target) => target === address);
      if (ways.length > 1) predecessors.get(next)!.push(node);
    }
  }
  return predecessors;
}

function findRoots(order: readonly Node[], predecessors: Map<Node, Node[]>): Set<Node> {
  const roots = new Set<Node>();
  const trees = new Map<Node, { size: number }>();
  for (const node of order) {
    const from = predecessors.get(node)!;
    const joined = !node.isEntry && from.length === 1 ? trees.get(from[0]) : undefined;
    const tree = joined && joined.size < MAX_TREE_INSTRUCTIONS ? joined : { size: 0 };
    if (tree !== joined) roots.add(node);
    tree.size += node.block.size;
    trees.set(node, tree);
  }
  return roots;
}

/** The nodes of the loop at `header`, unless control can get into it some other way. */
function loopBody(
  header: Node,
  latches: readonly Node[],
  predecessors: Map<Node, Node[]>,
): Set<Node> | undefined {
  const body = new Set([header, ...latches]);
  for (const node of body) {
    if (node === header) continue;
    if (node.isEntry) return undefined;
    for (const predecessor of predecessors.get(node)!) body.add(predecessor);
  }
  return body;
}
