interface RangeNode<T> {
  readonly value: T;
  readonly start: number;
  readonly end: number;
  readonly left: RangeNode<T> | null;
  readonly right: RangeNode<T> | null;
  readonly height: number;
  /** The furthest end in this subtree. */
  readonly reach: number;
}

type Subtree<T> = RangeNode<T> | null;
type Range<T> = Pick<RangeNode<T>, 'value' | 'start' | 'end'>;

/**
 * Half-open ranges, which may overlap, ordered by start and then by id. It is an AVL tree, so the
 * recursion here is logarithmic whatever a guest does.
 */
export class RangeTree<T extends { readonly id: number }> {
  size = 0;
  private root: Subtree<T> = null;

  insert(value: T, start: number, end: number): void {
    this.root = insert(this.root, { value, start, end });
    this.size++;
  }

  /** `start` is the one it was inserted with. */
  remove(value: T, start: number): void {
    this.root = remove(this.root!, value, start);
    this.size--;
  }

  /** The first range that ends after `point`: the one that holds it, or else the next one up. */
  firstEndingAfter(point: number): T | undefined {
    for (let node = this.root; node && node.reach > point;) {
      if (node.left && node.left.reach > point) node = node.left;
      else if (node.end > point) return node.value;
      else node = node.right;
    }
    return undefined;
  }

  overlapping(start: number, end: number): T[] {
    const found: T[] = [];
    const visit = (node: Subtree<T>): void => {
      if (!node || node.reach <= start) return;
      visit(node.left);
      if (node.start >= end) return;
      if (node.end > start) found.push(node.value);
      visit(node.right);
    };
    if (start < end) visit(this.root);
    return found;
  }

  all(): T[] {
    return this.overlapping(0, Infinity);
  }
}

const heightOf = <T>(node: Subtree<T>): number => node?.height ?? 0;

function join<T>(left: Subtree<T>, range: Range<T>, right: Subtree<T>): RangeNode<T> {
  const { value, start, end } = range;
  const height = 1 + Math.max(heightOf(left), heightOf(right));
  const reach = Math.max(end, left?.reach ?? 0, right?.reach ?? 0);
  return { value, start, end, left, right, height, reach };
}

/** Joins subtrees whose heights differ by at most two, rotating if they do. */
function balance<T>(left: Subtree<T>, range: Range<T>, right: Subtree<T>): RangeNode<T> {
  if (left && left.height > heightOf(right) + 1) {
    const inner = left.right;
    if (!inner || inner.height <= heightOf(left.left)) {
      return join(left.left, left, join(inner, range, right));
    }
    return join(join(left.left, left, inner.left), inner, join(inner.right, range, right));
  }
  if (right && right.height > heightOf(left) + 1) {
    const inner = right.left;
    if (!inner || inner.height <= heightOf(right.right)) {
      return join(join(left, range, inner), right, right.right);
    }
    return join(join(left, range, inner.left), inner, join(inner.right, right, right.right));
  }
  return join(left, range, right);
}

function goesLeft<T extends { id: number }>(node: RangeNode<T>, value: T, start: number): boolean {
  return start < node.start || (start === node.start && value.id < node.value.id);
}

function insert<T extends { id: number }>(node: Subtree<T>, range: Range<T>): RangeNode<T> {
  if (!node) return join(null, range, null);
  return goesLeft(node, range.value, range.start)
    ? balance(insert(node.left, range), node, node.right)
    : balance(node.left, node, insert(node.right, range));
}

function remove<T extends { id: number }>(node: RangeNode<T>, value: T, start: number): Subtree<T> {
  if (node.value !== value) {
    return goesLeft(node, value, start)
      ? balance(remove(node.left!, value, start), node, node.right)
      : balance(node.left, node, remove(node.right!, value, start));
  }
  if (!node.right) return node.left;
  let successor = node.right;
  while (successor.left) successor = successor.left;
  return balance(node.left, successor, remove(node.right, successor.value, successor.start));
}
