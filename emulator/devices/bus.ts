import { type PhysicalRange, within } from '../memory/ram';

/** A block of device registers. `size` is 1, 2 or 4 bytes, and values are unsigned. */
export interface DeviceRegisters {
  read(offset: number, size: number): number;
  write(offset: number, size: number, value: number): void;
}

/** Routes accesses to devices. Where there is none, reads give all ones and writes are lost. */
export class Bus {
  private readonly windows: { range: PhysicalRange; device: DeviceRegisters }[] = [];

  /** The range is consulted on every access, so a device may move it. */
  attach(range: PhysicalRange, device: DeviceRegisters): void {
    this.windows.push({ range, device });
  }

  read(address: number, size: number): number {
    const window = this.windows.find(({ range }) => within(range, address, size));
    return truncate(window ? window.device.read(address - window.range.base, size) : -1, size);
  }

  write(address: number, size: number, value: number): void {
    const window = this.windows.find(({ range }) => within(range, address, size));
    window?.device.write(address - window.range.base, size, truncate(value, size));
  }
}

function truncate(value: number, size: number): number {
  return (value & (-1 >>> (32 - 8 * size))) >>> 0;
}
