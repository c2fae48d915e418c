import type { DeviceRegisters } from './bus';
import { ByteQueue } from './byte-queue';
import type { InterruptLine } from './interrupt-controller';

/** What both UARTs share. Sending takes no time, and input waits, however long, until it is read. */
export abstract class SerialPort implements DeviceRegisters {
  onOutput: (byte: number) => void = () => {};
  readonly input = new ByteQueue();
  abstract state: object;

  constructor(protected readonly interrupt: InterruptLine) {}

  /** Outside input: bytes that arrive on the line. */
  receive(bytes: Uint8Array): void {
    this.input.push(bytes);
    this.updateInterrupt();
  }

  /** Whether the guest has asked to be interrupted by input. */
  abstract get listening(): boolean;
  abstract read(offset: number, size: number): number;
  abstract write(offset: number, size: number, value: number): void;
  protected abstract updateInterrupt(): void;
}
