import { PageFlag, UNMAPPED } from '../../emulator';
import { Err, PAGE_SIZE } from '../abi';
import type { Kernel } from '../kernel';
import { refuse } from '../refusal';
import type { Tcb } from '../sched/tcb';
import { resolveFault } from './page-fault';
import { presentEntry } from './page-table';

const BITS_NEEDED = { read: PageFlag.USER, write: PageFlag.USER | PageFlag.WRITABLE };

/**
 * The physical address at which the kernel can access a thread's memory as the thread could, after
 * resolving a fault if need be; or `UNMAPPED`. The kernel never touches a device's registers.
 */
export function userPage(
  kernel: Kernel,
  thread: Tcb,
  address: number,
  access: 'read' | 'write',
): number {
  const { pageTables } = kernel;
  const { vspace } = thread;
  if (vspace === null) return UNMAPPED;
  const entry = presentEntry(kernel, vspace, address);
  if (entry === UNMAPPED || BITS_NEEDED[access] & ~pageTables.flags(entry)) {
    const stackPointer = Number(kernel.registerModel.sp(thread.registers));
    if (resolveFault(kernel, vspace, address, access, stackPointer) !== 'resolved') return UNMAPPED;
  }
  const physical = pageTables.translate(vspace.root, address);
  return kernel.ram.contains(physical) ? physical : UNMAPPED;
}

/** Visits a range page by page while `visit` returns true, and returns the bytes visited. */
export function forEachChunk(
  address: number,
  length: number,
  visit: (address: number, offset: number, count: number) => boolean,
): number {
  let offset = 0;
  while (offset < length) {
    const at = address + offset;
    const count = Math.min(length - offset, PAGE_SIZE - (at % PAGE_SIZE));
    if (!visit(at, offset, count)) break;
    offset += count;
  }
  return offset;
}

/** How many bytes from `address` on the thread can access, up to `length`. */
function accessibleBytes(
  kernel: Kernel,
  thread: Tcb,
  address: number,
  length: number,
  access: 'read' | 'write',
): number {
  return forEachChunk(address, length, (at) => userPage(kernel, thread, at, access) !== UNMAPPED);
}

export function requireAccess(
  kernel: Kernel,
  thread: Tcb,
  address: number,
  length: number,
  access: 'read' | 'write',
): void {
  const usable = accessibleBytes(kernel, thread, address, length, access);
  if (usable < length)
    refuse(Err.BAD_ADDRESS, { kind: 'badAddress', address: address + usable, access });
}

export function copyFromUser(
  kernel: Kernel,
  thread: Tcb,
  address: number,
  length: number,
): Uint8Array {
  const { ram } = kernel;
  const bytes = new Uint8Array(length);
  forEachChunk(address, length, (at, offset, count) => {
    const physical = userPage(kernel, thread, at, 'read');
    if (physical === UNMAPPED)
      refuse(Err.BAD_ADDRESS, { kind: 'badAddress', address: at, access: 'read' });
    const from = ram.offsetOf(physical, count);
    bytes.set(ram.bytes.subarray(from, from + count), offset);
    return true;
  });
  return bytes;
}

/** Writes all of the bytes, or none. */
export function copyToUser(kernel: Kernel, thread: Tcb, address: number, bytes: Uint8Array): void {
  requireAccess(kernel, thread, address, bytes.length, 'write');
  write(kernel, thread, address, bytes);
}

export function tryCopyToUser(
  kernel: Kernel,
  thread: Tcb,
  address: number,
  bytes: Uint8Array,
): boolean {
  const fits = accessibleBytes(kernel, thread, address, bytes.length, 'write') === bytes.length;
  if (fits) write(kernel, thread, address, bytes);
  return fits;
}

function write(kernel: Kernel, thread: Tcb, address: number, bytes: Uint8Array): void {
  forEachChunk(address, bytes.length, (at, offset, count) => {
    kernel.ram.write(userPage(kernel, thread, at, 'write'), bytes.subarray(offset, offset + count));
    return true;
  });
}
