import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { type MachineOptions, PAGE_SIZE, PageFlag } from '../../../emulator';
import { underMxcsr } from '../../../emulator/x86_64/sse/mxcsr';
import { writeProject } from '../../support/guest';
import { BareMachine, CODE, DATA } from '../support/bare-machine';

/** The layout of `struct state` in host-cpu.c. */
export const At = { VECTOR: 144, ERROR: 148, ADDRESS: 152, FPU: 160, CODE: 576, DATA: 832 };
export const STATE_BYTES = 1856;
export const GENERAL =
  'rax rbx rcx rdx rsi rdi rbp rsp r8 r9 r10 r11 r12 r13 r14 r15 rip rflags'.split(' ');
export const CODE_ADDRESS = 0x1000_0000;
export const DATA_BYTES = 1024;
export const DATA_ADDRESS = 0x2000_0000 + PAGE_SIZE - DATA_BYTES;
export const PAGE_FAULT = 14;

export const registerAt = (name: string) => 8 * GENERAL.indexOf(name);

let runner: string | undefined;

export function runOnHost(states: Buffer[]) {
  if (!runner) {
    runner = path.join(writeProject(), 'host-cpu');
    execFileSync('gcc', ['-O1', '-o', runner, path.join(__dirname, 'host-cpu.c')]);
  }
  const output = execFileSync(runner, { input: Buffer.concat(states), maxBuffer: Infinity });
  return states.map((_, index) => output.subarray(index * STATE_BYTES, (index + 1) * STATE_BYTES));
}

/** Returns a function that runs one state, as the host would, in one tier of the emulator. */
export function emulator(options: Partial<MachineOptions>) {
  const machine = new BareMachine(options);
  const model = machine.registerModel;
  machine.place(CODE_ADDRESS, Buffer.alloc(PAGE_SIZE, 0xcc), CODE | PageFlag.WRITABLE);
  const dataFrame = machine.map(DATA_ADDRESS + DATA_BYTES - PAGE_SIZE, DATA);

  return (state: Buffer) => {
    const code = state.subarray(At.CODE, At.DATA);
    if (!code.equals(machine.peek(CODE_ADDRESS, code.length))) machine.poke(CODE_ADDRESS, code);
    machine.ram.zero(dataFrame, PAGE_SIZE);
    machine.poke(DATA_ADDRESS, state.subarray(At.DATA));
    machine.start(CODE_ADDRESS);
    const file = machine.cpu.registers;
    model.general.forEach((register, n) => register.write(file, state.readBigUInt64LE(8 * n)));
    model.loadFpu(file, state.subarray(At.FPU, At.CODE));
    // Most cases start past the stage in which all floating point is done in software.
    if (state[At.VECTOR]) trustHostArithmetic(file);
    machine.run();

    const result = Buffer.from(state);
    const { entry, cpu } = machine;
    model.general.forEach((register, n) =>
      result.writeBigUInt64LE(register.read(cpu.registers), 8 * n),
    );
    result.set(model.saveFpu(cpu.registers).subarray(0, At.CODE - At.FPU), At.FPU);
    result.set(machine.peek(DATA_ADDRESS, DATA_BYTES), At.DATA);
    if (entry?.kind === 'syscall' || !entry) throw new Error('A case must end in an exception');
    result.writeUInt32LE(entry.kind === 'pageFault' ? PAGE_FAULT : entry.vector, At.VECTOR);
    result.writeUInt32LE(entry.code, At.ERROR);
    if (entry.kind === 'pageFault') result.writeBigUInt64LE(entry.address, At.ADDRESS);
    return result;
  };
}

function trustHostArithmetic(file: Int32Array) {
  for (let count = 0; count < 256; count++) underMxcsr(file, () => 0n);
}
