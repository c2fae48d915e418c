import { describe, expect, it } from 'vitest';
import { BOARD_LAYOUTS, scanCodes } from '../../emulator';
import { Board } from '../../emulator/devices/board';
import { InterruptController } from '../../emulator/devices/interrupt-controller';
import { HEAP, boot } from './support/assemble';
import { BareMachine, DATA } from './support/bare-machine';

function board(arch: 'x86_64' | 'aarch64') {
  const interrupts = new InterruptController(() => {});
  const devices = new Board(arch, interrupts);
  const sent: number[] = [];
  devices.serial.onOutput = (byte) => sent.push(byte);
  return Object.assign(devices, { sent, raised: (line: number) => interrupts.isAsserted(line) });
}

describe('the 16550', () => {
  it('keeps input until it is read, and interrupts meanwhile if asked to', () => {
    const { ports, serial, raised } = board('x86_64');
    serial.receive(Buffer.from('hi'));
    expect([raised(4), ports.read(0x3fd, 1)]).toEqual([false, 0x61]);
    ports.write(0x3f9, 1, 1);
    expect([raised(4), ports.read(0x3fa, 1), ports.read(0x3f8, 1)]).toEqual([true, 4, 0x68]);
    expect([raised(4), ports.read(0x3f8, 1), raised(4)]).toEqual([true, 0x69, false]);
  });

  it('sends bytes, but not its divisor or in loopback', () => {
    const { ports, sent } = board('x86_64');
    const writes = [
      [3, 0x80],
      [0, 12],
      [3, 3],
      [0, 65],
      [4, 0x10],
      [0, 66],
    ];
    for (const [offset, value] of writes) ports.write(0x3f8 + offset, 1, value);
    expect([sent, ports.read(0x3f8, 1)]).toEqual([[65], 66]);
  });

  it('interrupts once when the transmitter is empty', () => {
    const { ports, raised } = board('x86_64');
    ports.write(0x3f9, 1, 2);
    expect([raised(4), ports.read(0x3fa, 1), raised(4)]).toEqual([true, 2, false]);
  });
});

it('the PL011 sends, receives and interrupts', () => {
  const { mmio, serial, sent, raised } = board('aarch64');
  mmio.write(0x900_0000, 4, 65);
  mmio.write(0x900_0038, 4, 0x10);
  serial.receive(Uint8Array.of(66));
  expect([sent, raised(33), mmio.read(0x900_0018, 4) & 0x10]).toEqual([[65], true, 0]);
  expect([mmio.read(0x900_0000, 4), raised(33), mmio.read(0x900_0018, 4) & 0x10]).toEqual([
    66,
    false,
    0x10,
  ]);
});

describe('the keyboard', () => {
  it('speaks scan code set 1', () => {
    const pressed = ['KeyA', 'Digit0', 'Enter', 'Space', 'KeyM', 'F10'].flatMap((key) =>
      scanCodes(key, true),
    );
    expect(pressed).toEqual([0x1e, 0x0b, 0x1c, 0x39, 0x32, 0x44]);
    expect([scanCodes('ArrowUp', false), scanCodes('Eject', true)]).toEqual([[0xe0, 0xc8], []]);
  });

  it('interrupts while a key waits, and answers commands first', () => {
    const { ports, keyboard, raised } = board('x86_64');
    keyboard!.receive([0x1e]);
    ports.write(0x60, 1, 0xff);
    expect([raised(1), ports.read(0x64, 1) & 1]).toEqual([true, 1]);
    expect([0, 0, 0].map(() => ports.read(0x60, 1))).toEqual([0xfa, 0xaa, 0x1e]);
    expect([raised(1), ports.read(0x64, 1) & 1]).toEqual([false, 0]);
  });
});

describe('PCI', () => {
  it('is found through the configuration ports, where a BAR can be sized and moved', () => {
    const { ports, mmio } = board('x86_64');
    const select = (device: number, offset: number) =>
      ports.write(0xcf8, 4, 0x8000_0000 + (device << 11) + offset);
    const ids = [0, 1, 2].map((device) => (select(device, 0), ports.read(0xcfe, 2)));
    expect(ids).toEqual([0x0008, 0x11e8, 0xffff]);
    select(1, 0x10);
    ports.write(0xcfc, 4, -1);
    expect(ports.read(0xcfc, 4)).toBe(0xffff_f000);
    ports.write(0xcfc, 4, 0xf000_0000);
    expect([mmio.read(0xf000_0000, 4), mmio.read(0xfe00_0000, 4)]).toEqual([
      0x0100_00ed, 0xffff_ffff,
    ]);
  });

  it('is found through ECAM', () => {
    const { mmio } = board('aarch64');
    expect([mmio.read(0x3f00_8000, 4), mmio.read(0x3f00_803c, 1)]).toEqual([0x11e8_1234, 36]);
  });

  it('serves a guest through MMIO, and interrupts the CPU that its line is routed to', () => {
    const taken: number[][] = [];
    const machine = boot(
      'mov dword ptr [rdi + 0x20], 0x80; mov dword ptr [rdi + 8], 10; mov eax, [rdi + 8]; 1: jmp 1b',
      { cpus: 2 },
      { interrupt: (cpu, line) => taken.push([cpu.index, line, cpu.time]) },
    );
    machine.map(HEAP, DATA, BOARD_LAYOUTS.x86_64.pciDevice.base);
    machine.interrupts.route(11, 1);
    machine.interrupts.unmask(11);
    machine.run({ time: 200_000 });
    expect([machine.get('rax'), taken]).toEqual([3_628_800n, [[1, 11, 1]]]);
    machine.interrupts.unmask(11);
    machine.run({ time: 400_000 });
    machine.mmio.write(0xfe00_0064, 4, 1);
    machine.interrupts.unmask(11);
    machine.run({ time: 600_000 });
    expect(taken.length).toBe(2);
  });
});

it('the framebuffer is memory, and snapshots hold it and the devices', () => {
  const machine = boot('mov dword ptr [rdi + 4], 0xff8000; syscall');
  const { base } = machine.layout.framebuffer;
  machine.map(HEAP, DATA, base);
  machine.serial.receive(Uint8Array.of(65));
  const before = machine.snapshot();
  machine.run();
  expect([machine.ram.read32(base + 4), machine.ports.read(0x3f8, 1)]).toEqual([0xff8000, 65]);
  machine.restore(before);
  expect([machine.ram.read32(base + 4), machine.ports.read(0x3f8, 1)]).toEqual([0, 65]);
});

it('input wakes an idle machine at the time that has passed', () => {
  const times: number[] = [];
  const machine = new BareMachine({}, { interrupt: (cpu) => times.push(cpu.time) });
  machine.interrupts.unmask(1);
  machine.passIdleTime(3e9);
  machine.keyboard!.receive(scanCodes('KeyA', true));
  expect([machine.run().reason, times]).toEqual(['idle', [3e9]]);
});
