import { UNMAPPED } from '../../emulator';
import { PAGE_SIZE } from '../abi';
import type { Kernel } from '../kernel';
import { backingPage } from '../mm/area';
import { makeOwnCopy } from '../mm/page-fault';
import { frameBehind } from '../mm/pages';
import { NO_PAGE } from '../mm/radix-tree';
import { forEachChunk } from '../mm/user-memory';
import type { VSpace } from '../mm/vspace';
import { announceRemapping } from '../mm/page-table';

/** The physical address behind a virtual one, whether or not the page table shows it yet. */
export function translate(kernel: Kernel, vspace: VSpace, address: number): number | undefined {
  const present = kernel.pageTables.translate(vspace.root, address);
  if (present !== UNMAPPED) return present;
  const area = vspace.areaAt(address);
  const frame = area ? frameBehind(kernel, area.backing, backingPage(area, address)) : NO_PAGE;
  return frame === NO_PAGE ? undefined : frame + (address % PAGE_SIZE);
}

/**
 * Reads what the guest would read, ignoring permissions; an untouched demand page is zeros. The
 * result is cut short at the first byte that is unmapped or a device's register.
 */
export function readVirtual(
  kernel: Kernel,
  vspace: VSpace,
  address: number,
  length: number,
): Uint8Array {
  const bytes = new Uint8Array(length);
  const done = forEachChunk(address, length, (at, offset, count) => {
    const physical = translate(kernel, vspace, at);
    if (physical === undefined) return vspace.areaAt(at) !== undefined;
    if (!kernel.ram.contains(physical, count)) return false;
    bytes.set(kernel.ram.read(physical, count), offset);
    return true;
  });
  return bytes.subarray(0, done);
}

/**
 * The one change that a debugger makes. It ignores permissions, but first copies a page that is
 * shared copy-on-write. Returns the number of bytes written.
 */
export function writeVirtual(
  kernel: Kernel,
  vspace: VSpace,
  address: number,
  bytes: Uint8Array,
): number {
  const done = forEachChunk(address, bytes.length, (at, offset, count) => {
    if (!makeOwnCopy(kernel, vspace, at)) return false;
    const physical = translate(kernel, vspace, at)!;
    if (!kernel.ram.contains(physical, count)) return false;
    kernel.ram.write(physical, bytes.subarray(offset, offset + count));
    return true;
  });
  announceRemapping(kernel);
  return done;
}
