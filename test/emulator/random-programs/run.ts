import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { START, buildWorkload } from '../../../bench/freestanding';
import type { Architecture, MachineOptions } from '../../../emulator';
import { BareMachine, CODE, DATA } from '../support/bare-machine';

export const LEVELS = ['-O0', '-O2', '-O3', '-Os'];
const FLAGS = ['-w', '-I', __dirname];
const TIERS = [{ jit: false }, { compileAfter: 1 }];
const STACK = { base: 0x7fff_0000_0000, size: 2 ** 20 };
const PUT_BUFFER = 15;

/** What GCC's build of the program prints on the host, unless it takes too long, as some do. */
export function nativeChecksum(source: string, folder: string, timeout?: number) {
  const program = path.join(folder, 'native');
  const bare = ['-static', '-nostdlib', '-ffreestanding', '-fno-stack-protector'];
  execFileSync('gcc', [...FLAGS, ...bare, source, START, '-o', program]);
  const { error, status, stdout } = spawnSync(program, { encoding: 'utf8', timeout });
  // One that ends just as its time runs out has status 0, but its output may be lost.
  return !error && status === 0 ? stdout : undefined;
}

/** What Clang's build prints in the interpreter, and with nearly everything compiled. */
export function guestChecksums(source: string, arch: Architecture, level: string, folder: string) {
  const flags = [
    ...FLAGS,
    level,
    ...(arch === 'x86_64' && level === '-O3' ? ['-march=x86-64-v2'] : []),
  ];
  const elf = readFileSync(buildWorkload(source, arch, flags, folder)('kernite'));
  return TIERS.map((tier) => runElf(elf, { arch, ...tier }));
}

function runElf(elf: Buffer, options: Partial<MachineOptions>) {
  const machine = new BareMachine(options);
  const word = (offset: number) => Number(elf.readBigUInt64LE(offset));
  for (let index = 0; index < elf.readUInt16LE(56); index++) {
    const header = word(32) + 56 * index;
    if (elf.readUInt32LE(header) !== 1) continue;
    const [offset, address, fileSize, size] = [8, 16, 32, 40].map((field) => word(header + field));
    const flags = elf.readUInt32LE(header + 4) & 1 ? CODE : DATA;
    machine.place(address, elf.subarray(offset, offset + fileSize), flags, size);
  }
  machine.place(STACK.base, new Uint8Array(), DATA, STACK.size);
  machine.start(word(24));
  const { registerModel: model, cpu } = machine;
  model.setSp(cpu.registers, BigInt(STACK.base + STACK.size));
  machine.run();
  if (machine.entry?.kind !== 'syscall' || model.syscallNumber(cpu.registers) !== PUT_BUFFER) {
    return `stopped at 0x${model.pc(cpu.registers).toString(16)} by ${machine.entry?.kind}`;
  }
  const [address, length] = [0, 1].map((index) => model.argumentNumber(cpu.registers, index));
  return Buffer.from(machine.peek(address, length)).toString();
}
