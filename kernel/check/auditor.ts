import type { Kernel } from '../kernel';
import { panic } from '../panic';
import type { EntryPath } from './lock-paths';

/** Holds the kernel to its invariants after each entry. */
export class Auditor {
  constructor(private readonly kernel: Kernel) {}

  afterEntry(path: EntryPath): void {
    for (const cap of this.kernel.caps.all()) {
      if (cap.cnode?.get(cap.index) !== cap) panic(`after ${path}: cap ${cap.id} is in no slot`);
    }
  }
}
