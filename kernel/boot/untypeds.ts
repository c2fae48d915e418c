import { Limit, PAGE_SIZE } from '../abi';
import { Untyped } from '../cap/untyped';
import type { Kernel } from '../kernel';

const SMALL_MACHINE_FRAMES = 2048;
const SMALL_MACHINE_UNTYPED = 2 ** 20;

/** The free frames that the kernel keeps for page tables, stacks and its other needs. */
function framesHeldBack(free: number): number {
  return free <= SMALL_MACHINE_FRAMES
    ? Math.max(16, Math.ceil(free / 16))
    : Math.max(1024, Math.ceil(free / 8));
}

/**
 * Hands the rest of memory to untypeds, largest first. Each is aligned to its size. Free memory is
 * still one range, since nothing has been freed.
 */
export function carveUntypeds(kernel: Kernel): Untyped[] {
  const { frames } = kernel;
  const free = frames.freeCount;
  if (free === 0) return [];
  let left = (free - framesHeldBack(free)) * PAGE_SIZE;
  const first = frames.lowestFree();
  let gaps = [{ start: first, end: first + free * PAGE_SIZE }];
  const untypeds: Untyped[] = [];

  let bytes = free <= SMALL_MACHINE_FRAMES ? SMALL_MACHINE_UNTYPED : 2 ** 31;
  while (bytes >= PAGE_SIZE && untypeds.length < Limit.INIT_UNTYPED_MAX) {
    const highest = ({ end }: { end: number }): number => end - (end % bytes) - bytes;
    const gap = bytes <= left ? gaps.findLast((range) => highest(range) >= range.start) : undefined;
    if (!gap) {
      bytes /= 2;
      continue;
    }
    const base = highest(gap);
    const remains = [
      { start: gap.start, end: base },
      { start: base + bytes, end: gap.end },
    ];
    gaps = gaps.flatMap((range) => (range === gap ? remains : [range]));
    frames.markRange(base, bytes, false);
    untypeds.push(new Untyped(kernel.place(null, base, bytes), false));
    left -= bytes;
  }
  return untypeds;
}
