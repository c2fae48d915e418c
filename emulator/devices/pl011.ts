import { SerialPort } from './serial-port';

const Register = {
  DATA: 0x00,
  FLAGS: 0x18,
  INTEGER_BAUD: 0x24,
  CONTROL: 0x30,
  FIFO_LEVELS: 0x34,
  INTERRUPT_MASK: 0x38,
  RAW_INTERRUPTS: 0x3c,
  MASKED_INTERRUPTS: 0x40,
  INTERRUPT_CLEAR: 0x44,
  IDENTIFICATION: 0xfe0,
} as const;

const Flag = { RECEIVE_EMPTY: 0x10, TRANSMIT_EMPTY: 0x80 } as const;
const Interrupt = { RECEIVE: 0x10, TRANSMIT: 0x20 } as const;
const IDENTIFICATION = [0x11, 0x10, 0x14, 0x00, 0x0d, 0xf0, 0x05, 0xb1];

/** Arm's UART. Its receive interrupt lasts as long as there is input. */
export class Pl011 extends SerialPort {
  state = {
    /** Registers that only remember what was written, by offset. */
    settings: { [Register.CONTROL]: 0x301, [Register.FIFO_LEVELS]: 0x12 } as Record<number, number>,
    transmitted: false,
  };

  get listening(): boolean {
    return (this.mask & Interrupt.RECEIVE) !== 0;
  }

  read(offset: number): number {
    switch (offset) {
      case Register.DATA: {
        const byte = this.input.take();
        this.updateInterrupt();
        return byte;
      }
      case Register.FLAGS:
        return Flag.TRANSMIT_EMPTY | (this.input.length > 0 ? 0 : Flag.RECEIVE_EMPTY);
      case Register.RAW_INTERRUPTS:
        return this.raised;
      case Register.MASKED_INTERRUPTS:
        return this.raised & this.mask;
      default:
        return (
          this.state.settings[offset] ?? IDENTIFICATION[(offset - Register.IDENTIFICATION) / 4] ?? 0
        );
    }
  }

  write(offset: number, _size: number, value: number): void {
    if (offset === Register.DATA) {
      this.onOutput(value & 0xff);
      this.state.transmitted = true;
    } else if (offset === Register.INTERRUPT_CLEAR) {
      if (value & Interrupt.TRANSMIT) this.state.transmitted = false;
    } else if (offset >= Register.INTEGER_BAUD && offset <= Register.INTERRUPT_MASK) {
      this.state.settings[offset] = value & 0xffff;
    }
    this.updateInterrupt();
  }

  protected updateInterrupt(): void {
    this.interrupt((this.raised & this.mask) !== 0);
  }

  private get mask(): number {
    return this.state.settings[Register.INTERRUPT_MASK] ?? 0;
  }

  private get raised(): number {
    const received = this.input.length > 0 ? Interrupt.RECEIVE : 0;
    return received | (this.state.transmitted ? Interrupt.TRANSMIT : 0);
  }
}
