import type { DeviceRegisters } from './bus';
import { ByteQueue } from './byte-queue';
import type { InterruptLine } from './interrupt-controller';

const DATA_PORT = 0;
const COMMAND_PORT = 4;
const Status = { OUTPUT_FULL: 0x01, SELF_TEST_PASSED: 0x04, UNLOCKED: 0x10 } as const;
const Config = { INTERRUPT: 0x01, SYSTEM: 0x04, DISABLED: 0x10, TRANSLATE: 0x40 } as const;

const Controller = {
  READ_CONFIG: 0x20,
  WRITE_CONFIG: 0x60,
  SELF_TEST: 0xaa,
  TEST_PORT: 0xab,
  DISABLE: 0xad,
  ENABLE: 0xae,
} as const;

const Command = {
  SET_LEDS: 0xed,
  ECHO: 0xee,
  SET_SCAN_CODES: 0xf0,
  IDENTIFY: 0xf2,
  SET_REPEAT: 0xf3,
  RESET: 0xff,
} as const;
const ACKNOWLEDGE = 0xfa;

/** A PS/2 keyboard behind an 8042 controller, which delivers scan code set 1. */
export class Keyboard implements DeviceRegisters {
  readonly input = new ByteQueue();
  state = {
    config: Config.INTERRUPT | Config.SYSTEM | Config.TRANSLATE,
    /** The command whose parameter comes next on the data port, or 0. */
    awaiting: 0,
    replies: [] as number[],
  };

  constructor(private readonly interrupt: InterruptLine) {}

  /** Outside input: scan codes, as `scanCodes` makes them. */
  receive(codes: Iterable<number>): void {
    this.input.push(codes);
    this.updateInterrupt();
  }

  read(offset: number): number {
    if (offset === COMMAND_PORT) {
      return Status.SELF_TEST_PASSED | Status.UNLOCKED | (this.hasData ? Status.OUTPUT_FULL : 0);
    }
    if (offset !== DATA_PORT || !this.hasData) return 0;
    const byte = this.state.replies.shift() ?? this.input.take();
    this.updateInterrupt();
    return byte;
  }

  write(offset: number, _size: number, value: number): void {
    if (offset === COMMAND_PORT) this.commandController(value & 0xff);
    if (offset === DATA_PORT) this.writeData(value & 0xff);
    this.updateInterrupt();
  }

  private commandController(command: number): void {
    const { state } = this;
    if (command === Controller.READ_CONFIG) state.replies = [state.config];
    if (command === Controller.WRITE_CONFIG) state.awaiting = command;
    if (command === Controller.SELF_TEST) state.replies = [0x55];
    if (command === Controller.TEST_PORT) state.replies = [0x00];
    if (command === Controller.DISABLE) state.config |= Config.DISABLED;
    if (command === Controller.ENABLE) state.config &= ~Config.DISABLED;
  }

  private writeData(byte: number): void {
    const { state } = this;
    const { awaiting } = state;
    state.awaiting = 0;
    if (awaiting === Controller.WRITE_CONFIG) state.config = byte;
    else state.replies = awaiting === 0 ? this.commandKeyboard(byte) : [ACKNOWLEDGE];
  }

  private commandKeyboard(command: number): number[] {
    switch (command) {
      case Command.ECHO:
        return [Command.ECHO];
      case Command.IDENTIFY:
        return [ACKNOWLEDGE, 0xab, 0x41];
      case Command.RESET:
        return [ACKNOWLEDGE, 0xaa];
      case Command.SET_LEDS:
      case Command.SET_SCAN_CODES:
      case Command.SET_REPEAT:
        this.state.awaiting = command;
        return [ACKNOWLEDGE];
      default:
        return [ACKNOWLEDGE];
    }
  }

  private get hasData(): boolean {
    const keysWaiting = this.input.length > 0 && !(this.state.config & Config.DISABLED);
    return keysWaiting || this.state.replies.length > 0;
  }

  private updateInterrupt(): void {
    this.interrupt(this.hasData && (this.state.config & Config.INTERRUPT) !== 0);
  }
}
