import type { PhysicalRange } from '../memory/ram';
import type { DeviceRegisters } from './bus';
import type { InterruptLine } from './interrupt-controller';
import type { PciFunction } from './pci';

const Config = { IDS: 0x00, COMMAND: 0x04, CLASS: 0x08, BAR0: 0x10, INTERRUPT: 0x3c } as const;
const Command = { MEMORY: 0x002, BUS_MASTER: 0x004, NO_INTERRUPT: 0x400 } as const;
const INTERRUPT_PENDING = 0x8 << 16;
const IDS = 0x11e8_1234;
const UNCLASSIFIED = 0x00ff_0010;
const PIN_A = 1 << 8;
const BAR_SIZE = 0x1000;

const Register = {
  IDENTIFICATION: 0x00,
  LIVENESS: 0x04,
  FACTORIAL: 0x08,
  STATUS: 0x20,
  INTERRUPT_STATUS: 0x24,
  INTERRUPT_RAISE: 0x60,
  INTERRUPT_ACKNOWLEDGE: 0x64,
} as const;
const IDENTIFICATION = 0x0100_00ed;
const INTERRUPT_WHEN_DONE = 0x80;
const FACTORIAL_DONE = 1;

/**
 * A PCI device to write a first driver for: it computes factorials and interrupts when done. Its
 * registers are those of QEMU's `edu` device, without DMA.
 */
export class FactorialDevice implements PciFunction, DeviceRegisters, PhysicalRange {
  state = { bar: 0, command: 0, line: 0, liveness: 0, factorial: 0, status: 0, raised: 0 };

  /** The device starts as firmware would leave it: placed at `address` and enabled. */
  constructor(
    address: number,
    line: number,
    private readonly interrupt: InterruptLine,
  ) {
    Object.assign(this.state, { bar: address, command: Command.MEMORY, line });
  }

  get base(): number {
    return this.state.bar;
  }

  get size(): number {
    return this.state.command & Command.MEMORY ? BAR_SIZE : 0;
  }

  readConfig(offset: number): number {
    const { state } = this;
    const registers: Record<number, number> = {
      [Config.IDS]: IDS,
      [Config.COMMAND]: state.command | (state.raised ? INTERRUPT_PENDING : 0),
      [Config.CLASS]: UNCLASSIFIED,
      [Config.BAR0]: state.bar,
      [Config.INTERRUPT]: PIN_A | state.line,
    };
    return registers[offset] ?? 0;
  }

  writeConfig(offset: number, value: number): void {
    const writable = Command.MEMORY | Command.BUS_MASTER | Command.NO_INTERRUPT;
    if (offset === Config.COMMAND) this.state.command = value & writable;
    if (offset === Config.BAR0) this.state.bar = (value & -BAR_SIZE) >>> 0;
    if (offset === Config.INTERRUPT) this.state.line = value & 0xff;
    this.updateInterrupt();
  }

  read(offset: number): number {
    const { state } = this;
    const registers: Record<number, number> = {
      [Register.IDENTIFICATION]: IDENTIFICATION,
      [Register.LIVENESS]: ~state.liveness,
      [Register.FACTORIAL]: state.factorial,
      [Register.STATUS]: state.status,
      [Register.INTERRUPT_STATUS]: state.raised,
    };
    return registers[offset] ?? -1;
  }

  write(offset: number, _size: number, value: number): void {
    const { state } = this;
    if (offset === Register.LIVENESS) state.liveness = value;
    if (offset === Register.STATUS) state.status = value & INTERRUPT_WHEN_DONE;
    if (offset === Register.INTERRUPT_RAISE) state.raised |= value;
    if (offset === Register.INTERRUPT_ACKNOWLEDGE) state.raised &= ~value;
    if (offset === Register.FACTORIAL) {
      state.factorial = factorial(value);
      if (state.status & INTERRUPT_WHEN_DONE) state.raised |= FACTORIAL_DONE;
    }
    this.updateInterrupt();
  }

  private updateInterrupt(): void {
    this.interrupt(this.state.raised !== 0 && !(this.state.command & Command.NO_INTERRUPT));
  }
}

/** Modulo 2^32, which is zero from 34! on. */
function factorial(n: number): number {
  let product = 1;
  for (let factor = 2; factor <= n && product !== 0; factor++) product = Math.imul(product, factor);
  return product;
}
