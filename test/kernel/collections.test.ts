import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Heap, HeapNode } from '../../kernel/collections/heap';
import { RangeTree } from '../../kernel/collections/range-tree';
import { bitField, highHalf, joinHalves, lowHalf } from '../../kernel/word';

const settings = { seed: 1, numRuns: 200 };
const steps = fc.array(fc.tuple(fc.boolean(), fc.nat(60), fc.nat(12)), {
  maxLength: 120,
  size: 'max',
});

it('a range tree answers as a sorted list does', () => {
  const property = fc.property(steps, (operations) => {
    const tree = new RangeTree<{ id: number; start: number; end: number }>();
    const list: { id: number; start: number; end: number }[] = [];
    operations.forEach(([removes, start, length], id) => {
      if (removes && start % 2 === 0 && list.length > 0) {
        const [range] = list.splice(start % list.length, 1);
        tree.remove(range, range.start);
      } else {
        const range = { id, start, end: start + length + 1 };
        tree.insert(range, range.start, range.end);
        list.push(range);
        list.sort((a, b) => a.start - b.start || a.id - b.id);
      }
      const overlapping = list.filter(
        (range) => Math.max(range.start, start) < Math.min(range.end, start + length),
      );
      expect(tree.overlapping(start, start + length)).toEqual(overlapping);
      expect(tree.firstEndingAfter(start)).toBe(list.find(({ end }) => end > start));
    });
  });
  fc.assert(property, settings);
});

it('a range tree takes 100,000 ranges in order without deep recursion', () => {
  const tree = new RangeTree<{ id: number }>();
  for (let id = 0; id < 100_000; id++) tree.insert({ id }, id, id + 1);
  expect(tree.firstEndingAfter(99_999)).toEqual({ id: 99_999 });
});

it('a heap gives the smallest key, and the earliest arrival among equals', () => {
  const property = fc.property(steps, (operations) => {
    const heap = new Heap<number>();
    const list: HeapNode<number>[] = [];
    operations.forEach(([removes, position, key], arrival) => {
      if (removes && position % 2 === 0 && list.length > 0) {
        list.splice(position % list.length, 1)[0].leave();
      } else {
        list.push(new HeapNode(arrival));
        heap.insert(list.at(-1)!, key, 0, arrival);
        list.sort((a, b) => a.key - b.key || a.owner - b.owner);
      }
      expect(heap.top?.owner).toBe(list[0]?.owner);
    });
  });
  fc.assert(property, settings);
});

it('halves of a word agree with bigint arithmetic', () => {
  const words = fc.bigInt(0n, 2n ** 64n - 1n);
  const property = fc.property(words, fc.nat(63), fc.nat(32), (word, shift, width) => {
    const [low, high] = [lowHalf(word), highHalf(word)];
    expect(joinHalves(low, high)).toBe(word);
    expect(BigInt(bitField(low, high, shift, width))).toBe(
      BigInt.asUintN(width, word >> BigInt(shift)),
    );
  });
  fc.assert(property, settings);
});
