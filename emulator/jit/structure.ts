import type { Node } from './plan';

/**
 * A region in the shape that WebAssembly needs. Control goes forward through `items`, round an
 * innermost loop, or through a dispatcher to an entry. A node that has one predecessor is not an item: it
 * is compiled as part of that predecessor, which makes a tree of blocks under each root.
 */
export interface Structure {
  /** Loops and lone roots. Of a loop, only the roots are listed. */
  readonly items: readonly { readonly roots: readonly Node[]; readonly loops: boolean }[];
  readonly entries: readonly Node[];
  readonly roots: ReadonlySet<Node>;
  /** The most instructions that can run from a node before another entry is reached. */
  readonly reach: ReadonlyMap<Node, number>;
}

/** Instructions in a tree, which bounds the locals that the function needs. */
const MAX_TREE_INSTRUCTIONS = 160;

export function structureOf(nodes: readonly Node[]): Structure {
  const { order, backEdges } = search(nodes);
  for (const header of backEdges.keys()) header.isEntry = true;
  const predecessors = predecessorsOf(nodes);
  const roots = findRoots(order, predecessors);

  const items: { roots: Node[]; loops: boolean }[] = [];
  const placed = new Set<Node>();
  for (const node of order) {
    if (placed.has(node) || !roots.has(node)) continue;
    const body = loopBody(node, backEdges.get(node), predecessors);
    const members = body ? order.filter((member) => body.has(member) && roots.has(member)) : [node];
    for (const member of members) placed.add(member);
    items.push({ roots: members, loops: body !== undefined });
  }

  const reach = new Map<Node, number>();
  for (const node of order.toReversed()) {
    const onward = [...node.edges.values()].map((next) => (next.isEntry ? 0 : reach.get(next)!));
    reach.set(node, node.block.instructions.length + Math.max(0, ...onward));
  }
  return { items, roots, reach, entries: order.filter((node) => node.isEntry) };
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
    tree.size += node.block.instructions.length;
    trees.set(node, tree);
  }
  return roots;
}

/** The nodes of the loop at `header`, unless control can get into it some other way. */
function loopBody(
  header: Node,
  latches: readonly Node[] | undefined,
  predecessors: Map<Node, Node[]>,
): Set<Node> | undefined {
  if (!latches) return undefined;
  const body = new Set([header, ...latches]);
  for (const node of body) {
    if (node === header) continue;
    if (node.isEntry) return undefined;
    for (const predecessor of predecessors.get(node)!) body.add(predecessor);
  }
  return body;
}
