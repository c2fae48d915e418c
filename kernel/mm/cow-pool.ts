import { Limit, PAGE_SIZE } from '../abi';
import { releaseFrame } from '../cap/storage';
import type { Kernel } from '../kernel';
import type { Frame } from './memory-object';
import type { CowPool, VSpace } from './vspace';

const ENTRIES = Limit.COW_POOL_ENTRIES;
/** One entry stays unused, so that a full ring differs from an empty one. */
export const POOL_CAPACITY = ENTRIES - 1;
const FIRST_ENTRY = 8;
const ENTRY_BYTES = 8;
const RING_OVERFLOW = FIRST_ENTRY + ENTRIES * ENTRY_BYTES;

function isLive(frame: Frame | null): frame is Frame {
  return frame !== null && !frame.dead;
}

export function addToPool(kernel: Kernel, pool: CowPool, frame: number): void {
  const index = (pool.head + pool.frames.length) % ENTRIES;
  pool.frames.push(frame);
  if (isLive(pool.mirror)) {
    kernel.ram.write64(pool.mirror.physical + FIRST_ENTRY + index * ENTRY_BYTES, BigInt(frame));
  }
  mirrorIndices(kernel, pool);
}

export function mirrorIndices({ ram }: Kernel, { mirror, head, frames }: CowPool): void {
  if (!isLive(mirror)) return;
  ram.write16(mirror.physical, head);
  ram.write16(mirror.physical + 2, (head + frames.length) % ENTRIES);
}

/** Takes the pool's oldest frame for the page at `address`, and records that in the ring. */
export function takeFromPool(kernel: Kernel, vspace: VSpace, address: number): number {
  const pool = vspace.cowPool!;
  const frame = pool.frames.shift()!;
  recordUse(kernel, vspace, address, pool.head);
  pool.head = (pool.head + 1) % ENTRIES;
  mirrorIndices(kernel, pool);
  return frame;
}

function recordUse(
  kernel: Kernel,
  { cowReport: report }: VSpace,
  address: number,
  poolIndex: number,
): void {
  if (!report) return;
  kernel.pendingSignals.push(report.notification);
  if (!isLive(report.ring)) return;
  const { ram } = kernel;
  const ring = report.ring.physical;
  const next = (report.tail + 1) % ENTRIES;
  if (next === ram.read32(ring) % ENTRIES) return ram.write8(ring + RING_OVERFLOW, 1);
  const entry = ring + FIRST_ENTRY + report.tail * ENTRY_BYTES;
  ram.write32(entry, Math.floor(address / PAGE_SIZE));
  ram.write32(entry + 4, poolIndex);
  ram.write32(ring + 4, (report.tail = next));
}

export function drainPool(kernel: Kernel, vspace: VSpace): void {
  for (const frame of vspace.cowPool?.frames ?? []) releaseFrame(kernel, frame, 'cowPool');
  vspace.cowPool = null;
}
