import { Err, PAGE_SIZE, Right } from '../abi';
import type { Kernel } from '../kernel';
import type { FrameUse } from '../mm/frame-table';
import type { VSpace } from '../mm/vspace';
import { refuseState } from '../refusal';
import type { Cap } from './capability';
import { requireObject, requireRights } from './checks';
import { deleteCap } from './delete';
import { markLent } from './storage';

/** The kernel takes a frame only if nobody else could reach it afterwards. */
export function requireDonatable(cap: Cap): void {
  const frame = requireObject(cap, 'Frame', 0, 'frame');
  const subject = `the frame in slot ${cap.index} cannot be donated`;
  requireRights(cap, Right.WRITE, 'frame', Err.INVALID_OPERATION);
  if (frame.isDevice) refuseState(`${subject}: it is device memory`);
  if (frame.mappings.areas.size > 0) refuseState(`${subject}: it is mapped`);
  if (frame.refCount > 1) refuseState(`${subject}: other caps name it`);
}

/** Removes the cap. The page, zeroed, counts as lent by its untyped until it is released. */
export function donateFrame(kernel: Kernel, cap: Cap, use: FrameUse, vspace: VSpace): number {
  const { untyped, physical } = cap.object;
  markLent(kernel, untyped!, physical);
  deleteCap(kernel, cap);
  kernel.frames.table.assign(physical, use, vspace.id);
  kernel.ram.zero(physical, PAGE_SIZE);
  return physical;
}
