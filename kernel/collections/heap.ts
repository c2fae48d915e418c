/** An owner's place in a `Heap`. The owner keeps it, so that joining allocates nothing. */
export class HeapNode<T> {
  heap: Heap<T> | null = null;
  position = 0;
  key = 0;
  /** What `key` was rounded by, if it stands for a number too large for a double. */
  rest = 0;
  /** Breaks ties between equal keys: the smaller goes first. */
  order = 0;

  constructor(readonly owner: T) {}

  precedes(other: HeapNode<T>): boolean {
    if (this.key !== other.key) return this.key < other.key;
    return this.rest !== other.rest ? this.rest < other.rest : this.order < other.order;
  }

  isBelow(key: number, rest: number): boolean {
    return this.key < key || (this.key === key && this.rest < rest);
  }

  leave(): void {
    this.heap?.remove(this);
  }
}

/** A binary min-heap from which any node can be removed. */
export class Heap<T> {
  size = 0;
  /** Never shortened, so that a heap that empties and fills again allocates nothing. */
  private readonly nodes: (HeapNode<T> | null)[] = [null];

  get top(): HeapNode<T> | null {
    return this.nodes[0];
  }

  insert(node: HeapNode<T>, key: number, rest: number, order: number): void {
    node.heap = this;
    node.rest = rest;
    node.key = key;
    node.order = order;
    this.siftUp(node, this.size++);
  }

  remove(node: HeapNode<T>): void {
    const last = this.nodes[--this.size]!;
    this.nodes[this.size] = null;
    node.heap = null;
    if (last === node) return;
    this.siftUp(last, node.position);
    this.siftDown(last, last.position);
  }

  /** In the order in which they would leave. */
  sorted(): HeapNode<T>[] {
    const members = this.nodes.filter((node) => node !== null);
    return members.sort((a, b) => (a.precedes(b) ? -1 : 1));
  }

  private siftUp(node: HeapNode<T>, position: number): void {
    while (position > 0) {
      const parent = this.nodes[(position - 1) >> 1]!;
      if (!node.precedes(parent)) break;
      this.place(parent, position);
      position = (position - 1) >> 1;
    }
    this.place(node, position);
  }

  private siftDown(node: HeapNode<T>, position: number): void {
    for (let child = 2 * position + 1; child < this.size; child = 2 * position + 1) {
      if (child + 1 < this.size && this.nodes[child + 1]!.precedes(this.nodes[child]!)) child++;
      if (!this.nodes[child]!.precedes(node)) break;
      this.place(this.nodes[child]!, position);
      position = child;
    }
    this.place(node, position);
  }

  private place(node: HeapNode<T>, position: number): void {
    this.nodes[position] = node;
    node.position = position;
  }
}
