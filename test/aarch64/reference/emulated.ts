import { readFpsr } from '../../../emulator/aarch64/float/control';
import { FPCR, GENERAL, VECTOR } from '../../../emulator/aarch64/state';
import { BareMachine, CODE, DATA } from '../../emulator/support/bare-machine';
import { CODE_ADDRESS, type Case, MEMORY_ADDRESS, SLOT_BYTES, type Trial } from './cases';
import { MEMORY_BYTES, POOL, Part, STATE_WORDS } from './states';

const SVC = 0xd400_0001;
const [X_WORD, V_WORD] = [GENERAL[0].offset / 4, VECTOR[0].offset / 4];

export const TIERS = { interpreter: { jit: false }, JIT: { jit: true, compileAfter: 0 } };

/** Runs cases on the emulator, as harness.c does on QEMU. */
export class Emulated {
  readonly machine: BareMachine;
  private readonly files: Int32Array[];
  private readonly memory: number;

  constructor(cases: Case[], tier: keyof typeof TIERS) {
    this.machine = new BareMachine({ arch: 'aarch64', ...TIERS[tier] });
    const code = new Uint32Array(((cases.at(-1)!.slot + 1) * SLOT_BYTES) / 4);
    for (const { slot, words } of cases) code.set([...words, SVC], (slot * SLOT_BYTES) / 4 + 1);
    this.machine.place(CODE_ADDRESS, new Uint8Array(code.buffer), CODE);
    this.machine.place(MEMORY_ADDRESS, new Uint8Array(MEMORY_BYTES), DATA);
    this.memory = this.machine.pageTables.translate(this.machine.root, MEMORY_ADDRESS);
    this.files = POOL.map((state) => this.registerFile(state));
  }

  /** The states after the trials, end to end. */
  run({ slot }: Case, trials: Trial[]) {
    const { machine } = this;
    const results = new Int32Array(trials.length * STATE_WORDS);
    trials.forEach(({ state, changes }, index) => {
      machine.cpu.registers.set(this.files[state]);
      for (const [n, value] of changes) {
        machine.set(n === 31 ? 'sp' : `x${n}`, BigInt.asUintN(64, value));
      }
      machine.ram.write(this.memory, new Uint8Array(POOL[state].buffer, 4 * Part.MEMORY));
      machine.start(CODE_ADDRESS + slot * SLOT_BYTES + 4);
      machine.run();
      if (machine.entry?.kind === 'syscall') this.save(results.subarray(index * STATE_WORDS));
    });
    return results;
  }

  private registerFile(state: Int32Array) {
    const model = this.machine.registerModel;
    const file = model.create();
    file.set(state.subarray(Part.X, Part.NZCV), X_WORD);
    file.set(state.subarray(Part.V, Part.MEMORY), V_WORD);
    model.byName('pstate')!.write(file, BigInt(state[Part.NZCV] >>> 0));
    model.byName('fpcr')!.write(file, BigInt(state[Part.FPCR]));
    model.byName('fpsr')!.write(file, BigInt(state[Part.FPSR]));
    return file;
  }

  private save(state: Int32Array) {
    const { machine } = this;
    const file = machine.cpu.registers;
    state.set(file.subarray(X_WORD, X_WORD + 64), Part.X);
    state.set([Number(machine.get('pstate')), file[FPCR.offset / 4], readFpsr(file)], Part.NZCV);
    state.set(file.subarray(V_WORD, V_WORD + 128), Part.V);
    state.set(new Int32Array(machine.ram.read(this.memory, MEMORY_BYTES).buffer), Part.MEMORY);
  }
}
