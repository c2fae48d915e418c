import { SerialPort } from './serial-port';

const Register = {
  DATA: 0,
  INTERRUPT_ENABLE: 1,
  INTERRUPT_ID: 2,
  LINE_CONTROL: 3,
  MODEM_CONTROL: 4,
  LINE_STATUS: 5,
  MODEM_STATUS: 6,
} as const;

const Enable = { RECEIVED: 1, TRANSMITTER_EMPTY: 2 } as const;
const Cause = { NONE: 1, TRANSMITTER_EMPTY: 2, RECEIVED: 4 } as const;
const FIFOS_ENABLED = 0xc0;
const DIVISOR_LATCH = 0x80;
const LOOPBACK = 0x10;
const DATA_READY = 0x01;
const TRANSMITTER_IDLE = 0x60;
/** Carrier detect, data set ready and clear to send. */
const CONNECTED = 0xb0;

/** The PC's serial port. Resetting its FIFO keeps input that was typed ahead. */
export class Uart16550 extends SerialPort {
  state = {
    divisor: [1, 0],
    enabled: 0,
    fifos: false,
    lineControl: 3,
    modemControl: 0,
    scratch: 0,
    transmitterEmptied: false,
    loopedBack: [] as number[],
  };

  get listening(): boolean {
    return (this.state.enabled & Enable.RECEIVED) !== 0;
  }

  read(offset: number): number {
    const value = this.readRegister(offset);
    this.updateInterrupt();
    return value;
  }

  write(offset: number, _size: number, value: number): void {
    this.writeRegister(offset, value & 0xff);
    this.updateInterrupt();
  }

  protected updateInterrupt(): void {
    this.interrupt(this.cause !== Cause.NONE);
  }

  private readRegister(offset: number): number {
    const { state } = this;
    if (this.isDivisor(offset)) return state.divisor[offset];
    switch (offset) {
      case Register.DATA:
        return state.loopedBack.shift() ?? this.input.take();
      case Register.INTERRUPT_ENABLE:
        return state.enabled;
      case Register.INTERRUPT_ID: {
        const { cause } = this;
        if (cause === Cause.TRANSMITTER_EMPTY) state.transmitterEmptied = false;
        return cause | (state.fifos ? FIFOS_ENABLED : 0);
      }
      case Register.LINE_CONTROL:
        return state.lineControl;
      case Register.MODEM_CONTROL:
        return state.modemControl;
      case Register.LINE_STATUS:
        return TRANSMITTER_IDLE | (this.hasData ? DATA_READY : 0);
      case Register.MODEM_STATUS:
        return CONNECTED;
      default:
        return state.scratch;
    }
  }

  private writeRegister(offset: number, value: number): void {
    const { state } = this;
    if (this.isDivisor(offset)) {
      state.divisor[offset] = value;
    } else if (offset === Register.DATA) {
      if (state.modemControl & LOOPBACK) state.loopedBack = [...state.loopedBack, value].slice(-16);
      else this.onOutput(value);
      state.transmitterEmptied = true;
    } else if (offset === Register.INTERRUPT_ENABLE) {
      if (value & ~state.enabled & Enable.TRANSMITTER_EMPTY) state.transmitterEmptied = true;
      state.enabled = value & 0x0f;
    } else if (offset === Register.INTERRUPT_ID) {
      state.fifos = (value & 1) !== 0;
    } else if (offset === Register.LINE_CONTROL) {
      state.lineControl = value;
    } else if (offset === Register.MODEM_CONTROL) {
      state.modemControl = value & 0x1f;
    } else if (offset > Register.MODEM_STATUS) {
      state.scratch = value;
    }
  }

  private isDivisor(offset: number): boolean {
    return offset < 2 && (this.state.lineControl & DIVISOR_LATCH) !== 0;
  }

  private get hasData(): boolean {
    return this.input.length > 0 || this.state.loopedBack.length > 0;
  }

  private get cause(): number {
    if (this.listening && this.hasData) return Cause.RECEIVED;
    const wanted = this.state.enabled & Enable.TRANSMITTER_EMPTY;
    return wanted && this.state.transmitterEmptied ? Cause.TRANSMITTER_EMPTY : Cause.NONE;
  }
}
