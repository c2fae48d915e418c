import { hashText, mix } from '../../emulator/hash';
import type { Kernel } from '../kernel';
import { contentsOf, outsiders } from './contents';

/** A digest of the kernel's state. Objects count by the order in which they are reached. */
export function hashState(kernel: Kernel, seed: number): number {
  const excluded = outsiders(kernel);
  const order = new Map<object, number>([[kernel, 0]]);
  let hash = seed;
  for (const holder of order.keys()) {
    const contents = contentsOf(holder);
    hash = mix(hash, contents.length);
    for (const value of contents) {
      if (typeof value === 'number' && value === (value | 0)) {
        hash = mix(hash, value);
      } else if (typeof value !== 'object' || value === null) {
        hash = hashText(String(value), hash);
      } else if (!excluded.has(value)) {
        if (!order.has(value)) order.set(value, order.size);
        hash = mix(hash, order.get(value)!);
      }
    }
  }
  return hash;
}
