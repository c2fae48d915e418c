import { PAGE_SIZE } from '../abi';
import type { Kernel } from '../kernel';
import { FrameField, type FrameUse } from '../mm/frame-table';

export interface FrameRun {
  readonly address: number;
  pages: number;
  /** `untyped` is part of an untyped: unused, or holding the objects made from it. */
  readonly use: Exclude<FrameUse, 'unclaimed'> | 'free' | 'untyped';
  /** The id of a `PageLayer` for moData and moRadix, else of an object; 0 if there is none. */
  readonly owner: number;
  /** The id of the untyped that lent the frames, or 0. */
  readonly lender: number;
}

/** All of RAM, as runs of frames with the same use and owner. */
export function frameRuns({ frames, ram }: Kernel): FrameRun[] {
  const runs: FrameRun[] = [];
  for (let address = ram.base; address < ram.base + ram.size; address += PAGE_SIZE) {
    const recorded = frames.table.useOf(address);
    const unclaimed = frames.isFree(address) ? 'free' : 'untyped';
    const use = recorded === 'unclaimed' ? unclaimed : recorded;
    const owner = frames.table.get(address, FrameField.OWNER);
    const lender = frames.table.get(address, FrameField.LENDER);
    const last = runs.at(-1);
    if (last?.use === use && last.owner === owner && last.lender === lender) last.pages++;
    else runs.push({ address, pages: 1, use, owner, lender });
  }
  return runs;
}
