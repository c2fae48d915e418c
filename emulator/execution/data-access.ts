import type { Bus } from '../devices/bus';
import { Cell, PAGE_SIZE, RAM, REGISTERS } from '../memory/layout';
import { Access, type Mmu, type PageFault, pageOf } from '../memory/mmu';
import { UNMAPPED } from '../memory/page-tables';
import { PageState, type Ram } from '../memory/ram';
import type { Watchpoints } from '../memory/watchpoints';
import { approximate, readBits } from '../registers';
import type { AddressSpace } from './address-space';
import type { Budget } from './budget';

export interface Memories {
  readonly ram: Ram;
  readonly mmu: Mmu;
  readonly mmio: Bus;
  readonly watchpoints: Watchpoints;
}

/** Performs the accesses that miss the TLB, with their data in `Cell.DATA`, and refills it. */
export class DataAccess {
  /** Why the last access failed. */
  fault: PageFault | undefined;
  /** Counts TLB refills. */
  refills = 0;
  /** Pages that may be in some write TLB. */
  private writable = new Set<number>();
  private readonly words: Int32Array;
  private readonly bytes: Uint8Array;

  constructor(
    buffer: ArrayBuffer,
    private readonly memories: Memories,
    private readonly budget: Budget,
  ) {
    this.words = new Int32Array(buffer, 0, PAGE_SIZE / 4);
    this.bytes = new Uint8Array(buffer, Cell.DATA, 16);
  }

  /** Returns whether it succeeded. An access across two pages happens wholly or not at all. */
  perform(space: AddressSpace, size: number, access: number): boolean {
    const { mmu } = this.memories;
    const address = approximate(this.words, Cell.ADDRESS / 4);
    const first = mmu.translate(space.root, address, access);
    if (first === UNMAPPED) return this.fail(space, 0, access);
    const head = Math.min(size, PAGE_SIZE - (address & (PAGE_SIZE - 1)));
    const second = head < size ? mmu.translate(space.root, address + head, access) : first;
    if (second === UNMAPPED) return this.fail(space, head, access);

    const write = access === Access.WRITE;
    this.transfer(first, 0, head, write);
    if (head < size) this.transfer(second, head, size, write);
    else this.refill(space, pageOf(address), pageOf(first), write);
    return true;
  }

  mayBeWritable(page: number): boolean {
    return this.writable.has(page);
  }

  /** Makes the next write to every page come through here. */
  protectAll(spaces: Iterable<AddressSpace>): void {
    for (const space of spaces) space.writeTlb.clear();
    this.writable = new Set();
  }

  private fail(space: AddressSpace, offset: number, access: number): false {
    const address = readBits(this.words, Cell.ADDRESS, 8) + BigInt(offset);
    this.fault = this.memories.mmu.fault(space.root, address, access);
    return false;
  }

  /** Moves bytes [`from`, `to`) of the data. */
  private transfer(physical: number, from: number, to: number, write: boolean): void {
    const { ram, watchpoints } = this.memories;
    if (!ram.contains(physical)) return this.transferDevice(physical, from, to, write);
    const offset = ram.offsetOf(physical);
    const state = ram.pageStates[offset >>> 12];
    if (state & PageState.WATCHED) {
      const pc = approximate(this.words, REGISTERS / 4);
      const access = { address: physical, write, pc, bySupervisor: false };
      if (watchpoints.check(access, to - from)) this.budget.cut();
    }
    if (write) {
      // The rest of the running block may be what is being overwritten.
      if (state & PageState.CODE) this.budget.cut();
      ram.touch(offset >>> 12);
    }
    for (let index = from; index < to; index++) {
      if (write) ram.bytes[offset + index - from] = this.bytes[index];
      else this.bytes[index] = ram.bytes[offset + index - from];
    }
  }

  private transferDevice(physical: number, from: number, to: number, write: boolean): void {
    const { mmio } = this.memories;
    this.budget.catchUp();
    this.budget.cut();
    for (let index = from; index < to; index += 4) {
      const part = this.bytes.subarray(index, Math.min(to, index + 4));
      const address = physical + index - from;
      if (write) {
        const value = part.reduceRight((sum, byte) => sum * 256 + byte, 0);
        mmio.write(address, part.length, value);
      } else {
        const value = mmio.read(address, part.length);
        part.set(part.map((_, byte) => value >>> (8 * byte)));
      }
    }
  }

  private refill(space: AddressSpace, page: number, physical: number, write: boolean): void {
    const { ram, watchpoints } = this.memories;
    if (!ram.contains(physical)) return;
    const offset = ram.offsetOf(physical);
    const watched = ram.pageStates[offset >>> 12] & PageState.WATCHED;
    // Compiled code may read through the write TLB too.
    if (watched && watchpoints.covers(physical, false)) return;
    if (watched && write) return;
    this.refills++;
    space.readTlb.insert(page, RAM + offset);
    if (!write) return;
    space.writeTlb.insert(page, RAM + offset);
    this.writable.add(offset >>> 12);
  }
}
