import type { Write } from '../ir/builder';

/** The bytecode of an instruction that means the same at any address. */
export interface Template {
  /** The instruction's length in bytes. */
  readonly length: number;
  /** Where its bytecode starts and ends. */
  readonly from: number;
  readonly to: number;
  readonly writes: readonly Write[];
}

/**
 * Finds templates by an instruction's bytes. Much of any program is the same few instructions, and
 * copying one's bytecode costs far less than decoding and lifting it again.
 */
export class Templates {
  /** A trie: a node's number and the next byte give another node, or a template. */
  private readonly edges = new Map<number, number | Template>();

  find(code: Uint8Array, offset: number): Template | undefined {
    let node: number | Template | undefined = 0;
    while (typeof node === 'number') {
      if (offset === code.length) return undefined;
      node = this.edges.get(node * 256 + code[offset++]);
    }
    return node;
  }

  /** No instruction is the beginning of another, so its bytes lead only through nodes. */
  add(code: Uint8Array, offset: number, template: Template): void {
    const { edges } = this;
    const last = offset + template.length - 1;
    let node = 0;
    for (; offset < last; offset++) {
      const edge = node * 256 + code[offset];
      node = (edges.get(edge) as number | undefined) ?? edges.size + 1;
      edges.set(edge, node);
    }
    edges.set(node * 256 + code[last], template);
  }

  clear(): void {
    this.edges.clear();
  }
}
