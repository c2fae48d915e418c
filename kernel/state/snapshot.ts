import type { Kernel } from '../kernel';
import {
  contentsOf,
  isTypedArray,
  outsiders,
  refill,
  sameContents,
  type Contents,
} from './contents';

/**
 * What every object that the kernel can reach held at one instant. Restoring puts that back in the
 * same objects, so no class needs code of its own for it, and none can forget a field.
 */
export interface KernelSnapshot {
  readonly contents: ReadonlyMap<object, Contents>;
  /** An estimate of the host memory that it adds to the snapshot before it. */
  readonly bytes: number;
}

const MAP_ENTRY_BYTES = 40;
const ARRAY_HEADER_BYTES = 48;

/** What has not changed since `baseline` is shared with it. */
export function captureState(kernel: Kernel, baseline?: KernelSnapshot): KernelSnapshot {
  const excluded = outsiders(kernel);
  const contents = new Map<object, Contents>();
  const pending: object[] = [kernel];
  let bytes = 0;
  for (let holder = pending.pop(); holder; holder = pending.pop()) {
    if (contents.has(holder) || excluded.has(holder)) continue;
    const current = contentsOf(holder);
    const earlier = baseline?.contents.get(holder);
    const unchanged = earlier !== undefined && sameContents(earlier, current);
    contents.set(holder, unchanged ? earlier : current.slice());
    bytes += MAP_ENTRY_BYTES + (unchanged ? 0 : ARRAY_HEADER_BYTES + 8 * current.length);
    if (isTypedArray(current)) continue;
    for (const value of current)
      if (typeof value === 'object' && value !== null) pending.push(value);
  }
  return { contents, bytes };
}

export function restoreState(snapshot: KernelSnapshot): void {
  for (const [holder, contents] of snapshot.contents) {
    if (!sameContents(contentsOf(holder), contents)) refill(holder, contents);
  }
}
