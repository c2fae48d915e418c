import type { Architecture } from '../architecture';
import type { PhysicalRange } from '../memory/ram';
import { Bus } from './bus';
import { FactorialDevice } from './factorial-device';
import type { InterruptController } from './interrupt-controller';
import { Keyboard } from './keyboard';
import { PciConfigPorts, PciConfigSpace } from './pci';
import { Pl011 } from './pl011';
import type { SerialPort } from './serial-port';
import { Uart16550 } from './uart-16550';

/** Linear video memory. A pixel is the 32-bit word 0x00RRGGBB. */
export interface Framebuffer extends PhysicalRange {
  readonly width: number;
  readonly height: number;
  readonly pitch: number;
  readonly bitsPerPixel: number;
}

/** Where a machine's parts are. Ranges are I/O ports on x86-64 and physical memory on aarch64. */
export interface BoardLayout {
  readonly ramBase: number;
  readonly framebuffer: Framebuffer;
  readonly serial: PhysicalRange & { readonly line: number };
  readonly keyboard?: PhysicalRange & { readonly line: number };
  readonly pciConfig: PhysicalRange;
  /** The first physical address and the interrupt line of the factorial device. */
  readonly pciDevice: { readonly base: number; readonly line: number };
}

const SCREEN = { width: 640, height: 480, pitch: 640 * 4, bitsPerPixel: 32, size: 2 ** 21 };

export const BOARD_LAYOUTS: Readonly<Record<Architecture, BoardLayout>> = {
  x86_64: {
    ramBase: 0,
    framebuffer: { base: 0xfd00_0000, ...SCREEN },
    serial: { base: 0x3f8, size: 8, line: 4 },
    keyboard: { base: 0x60, size: 5, line: 1 },
    pciConfig: { base: 0xcf8, size: 8 },
    pciDevice: { base: 0xfe00_0000, line: 11 },
  },
  aarch64: {
    ramBase: 0x4000_0000,
    framebuffer: { base: 0x2000_0000, ...SCREEN },
    serial: { base: 0x900_0000, size: 0x1000, line: 33 },
    pciConfig: { base: 0x3f00_0000, size: 2 ** 24 },
    pciDevice: { base: 0x1000_0000, line: 36 },
  },
};

/** The devices of one machine, wired to their buses and interrupt lines. */
export class Board {
  readonly ports = new Bus();
  readonly mmio = new Bus();
  readonly serial: SerialPort;
  readonly keyboard: Keyboard | undefined;
  /** Everything that has state, which is plain data. */
  private readonly parts: { state: object }[];

  constructor(arch: Architecture, interrupts: InterruptController) {
    const layout = BOARD_LAYOUTS[arch];
    const { base, line } = layout.pciDevice;
    const device = new FactorialDevice(base, line, interrupts.line(line));
    const pci = new PciConfigSpace([device]);
    const serialLine = interrupts.line(layout.serial.line);
    this.parts = [interrupts, device];

    if (arch === 'x86_64') {
      const pciPorts = new PciConfigPorts(pci);
      this.serial = new Uart16550(serialLine);
      this.ports.attach(layout.serial, this.serial);
      this.ports.attach(layout.pciConfig, pciPorts);
      this.parts.push(pciPorts);
    } else {
      this.serial = new Pl011(serialLine);
      this.mmio.attach(layout.serial, this.serial);
      this.mmio.attach(layout.pciConfig, pci);
    }
    this.mmio.attach(device, device);
    this.parts.push(this.serial, this.serial.input);

    if (layout.keyboard) {
      this.keyboard = new Keyboard(interrupts.line(layout.keyboard.line));
      this.ports.attach(layout.keyboard, this.keyboard);
      this.parts.push(this.keyboard, this.keyboard.input);
    }
  }

  /** The state of every device, as JSON. */
  snapshot(): string {
    return JSON.stringify(this.parts.map((part) => part.state));
  }

  restore(snapshot: string): void {
    const states = JSON.parse(snapshot) as object[];
    this.parts.forEach((part, index) => (part.state = states[index]));
  }
}
