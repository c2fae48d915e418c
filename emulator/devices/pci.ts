import type { DeviceRegisters } from './bus';

/** A PCI function's configuration space, in aligned 32-bit registers. */
export interface PciFunction {
  readConfig(offset: number): number;
  writeConfig(offset: number, value: number): void;
}

const HOST_BRIDGE_IDS = 0x0008_1b36;
const HOST_BRIDGE_CLASS = 0x0600_0000;

const hostBridge: PciFunction = {
  readConfig: (offset) => ({ 0: HOST_BRIDGE_IDS, 8: HOST_BRIDGE_CLASS })[offset] ?? 0,
  writeConfig: () => {},
};

/** Configuration space as ECAM lays it out: 4 KiB for each function. Device 0 is the host bridge. */
export class PciConfigSpace implements DeviceRegisters {
  private readonly devices: readonly PciFunction[];

  constructor(devices: readonly PciFunction[]) {
    this.devices = [hostBridge, ...devices];
  }

  read(offset: number): number {
    const register = this.functionAt(offset)?.readConfig(offset & 0xffc);
    return register === undefined ? -1 : register >>> (8 * (offset & 3));
  }

  write(offset: number, size: number, value: number): void {
    const target = this.functionAt(offset);
    if (!target) return;
    const shift = 8 * (offset & 3);
    const mask = (-1 >>> (32 - 8 * size)) << shift;
    const kept = target.readConfig(offset & 0xffc) & ~mask;
    target.writeConfig(offset & 0xffc, (kept | (value << shift)) >>> 0);
  }

  private functionAt(offset: number): PciFunction | undefined {
    const functionNumber = (offset >>> 12) & 7;
    return functionNumber === 0 ? this.devices[offset >>> 15] : undefined;
  }
}

const DATA_PORT = 4;
const ENABLE = 1 << 31;

/** The PC's way into configuration space: an address port and a data port. */
export class PciConfigPorts implements DeviceRegisters {
  state = { address: 0 };

  constructor(private readonly space: PciConfigSpace) {}

  read(offset: number): number {
    if (offset < DATA_PORT) return this.state.address >>> (8 * offset);
    return this.state.address & ENABLE ? this.space.read(this.selected(offset)) : -1;
  }

  write(offset: number, size: number, value: number): void {
    if (offset === 0 && size === 4) this.state.address = value & (ENABLE | 0xfffffc);
    if (offset >= DATA_PORT && this.state.address & ENABLE) {
      this.space.write(this.selected(offset), size, value);
    }
  }

  private selected(port: number): number {
    const { address } = this.state;
    return ((address & 0xffff00) << 4) | (address & 0xfc) | (port - DATA_PORT);
  }
}
