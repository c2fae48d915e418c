import { describe, expect, it } from 'vitest';
import { type MachineOptions, PAGE_SIZE } from '../../../emulator';
import { RBP, RSP } from '../../../emulator/x86_64/state';
import { BareMachine, CODE, DATA } from '../support/bare-machine';
import { Random } from '../support/random';
import { differences, inspect } from './compare';
import { sweep } from './encodings';
import { comparable } from './latitude';
import { At, CODE_ADDRESS, DATA_ADDRESS, emulator, runOnHost } from './processors';
import { States, set } from './states';

/** Sequences exercise what single instructions cannot: fused flags, shared checks, loops, exits. */

const SCALE = Number(process.env.KERNITE_THOROUGH ?? 1);
const UNSUITABLE = /^(J|Loop|Call|Ret|Enter|Leave|Int|F|Bt|Sh[lr]d|Bswap|Ldmxcsr|Stmxcsr|Wait)/;
const ARITHMETIC_FLAGS = 0x8d5;

const pieces = sweep(3, { onFrame: true })
  .filter((encoding) => comparable(encoding) && !UNSUITABLE.test(encoding.form))
  .filter(({ instruction }) =>
    instruction.operands.every((operand) =>
      operand.kind === 'memory'
        ? operand.base?.index === RBP && !operand.index && operand.bits < 128
        : operand.kind !== 'register' || (operand.index !== RBP && operand.index !== RSP),
    ),
  )
  .map((encoding) => ({ ...encoding, ...inspect(encoding.bytes) }));
const integer = pieces.filter(({ form }) => !form.includes('xmm'));
const readers = pieces.filter(({ flagsRead }) => flagsRead !== 0);

const pickPiece = (random: Random) => random.pick(random.pick([pieces, integer, integer, readers]));

/** Straight code in which nothing reads a flag that the architecture leaves undefined. */
function definedSequence(random: Random) {
  const bytes: number[] = [];
  const text: string[] = [];
  let undefinedFlags = 0;
  while (bytes.length < 60) {
    const piece = pickPiece(random);
    if (piece.flagsRead & undefinedFlags) continue;
    const skippable = undefinedFlags === 0 && random.oneIn(3);
    if (skippable) bytes.push(0x70 + random.below(16), piece.bytes.length);
    bytes.push(...piece.bytes);
    text.push(skippable ? `maybe ${piece.text}` : piece.text);
    const shifts = /^(S[ah][lr]|R[co][lr])_/.test(piece.form);
    if (shifts) undefinedFlags |= 0x811;
    else undefinedFlags = (undefinedFlags & ~piece.flagsModified) | piece.flagsUndefined;
  }
  return { code: Uint8Array.from(bytes), text: text.join('; '), undefinedFlags };
}

it.each([
  ['interpreter', { jit: false }],
  ['JIT', { compileAfter: 1 }],
])('random sequences match the host CPU in the %s', (_, options) => {
  const random = new Random(2);
  const states = new States(random);
  const cases = Array.from({ length: 150 * SCALE }, () => definedSequence(random)).flatMap(
    (sequence) =>
      Array.from({ length: 6 }, () => {
        const state = states.make(sequence.code, '');
        set(state, 'rbp', DATA_ADDRESS + 256);
        set(state, 'rsp', DATA_ADDRESS + 320);
        return { ...sequence, state };
      }),
  );
  const expected = runOnHost(cases.map(({ state }) => state));
  const run = emulator(options);
  cases.forEach(({ state, text, undefinedFlags }, index) => {
    const finished = expected[index][At.VECTOR] === 3;
    const ignored = { rflags: BigInt(finished ? undefinedFlags : ARITHMETIC_FLAGS), mxcsr: 0x32n };
    expect(differences(state, expected[index], run(state), ignored), text).toEqual([]);
  });
});

/** Blocks of 64 bytes that jump, call and return at random, with the frame across two pages. */
function tangledProgram(random: Random) {
  const count = 3 + random.below(12);
  const code = Buffer.alloc(64 * count, 0x90);
  for (let block = 0; block < count; block++) {
    let at = 64 * block;
    const put = (...bytes: number[]) => bytes.forEach((byte) => (code[at++] = byte));
    const branch = (target: number, ...opcode: number[]) => {
      put(...opcode);
      at = code.writeInt32LE(64 * target - (at + 4), at);
    };
    for (let left = random.below(4); left > 0; left--) put(...pickPiece(random).bytes);
    branch(random.below(count), ...(random.oneIn(4) ? [0xe8] : [0x0f, 0x80 + random.below(16)]));
    if (random.oneIn(6)) put(0xc3);
    else branch((block + 1) % count, 0xe9);
  }
  return code;
}

/** A timer stirs the registers, and any fault restarts the program, so that it never settles. */
function tangledMachine(seed: number, options: Partial<MachineOptions>) {
  const random = new Random(seed);
  const frame = DATA_ADDRESS - (DATA_ADDRESS % PAGE_SIZE) + PAGE_SIZE;
  const restart = () => machine.start(CODE_ADDRESS, { rbp: frame + 3, rsp: frame + 512 });
  const machine: BareMachine = new BareMachine(options, {
    exception: restart,
    pageFault: restart,
    timer(cpu) {
      machine.set(random.pick(['rax', 'rcx', 'rdx', 'rbx', 'rsi', 'rflags']), random.bits(64));
      cpu.deadline = cpu.time + 1 + random.below(400);
    },
  });
  machine.place(CODE_ADDRESS, tangledProgram(random), CODE);
  machine.place(frame - PAGE_SIZE, new Uint8Array(), DATA, 2 * PAGE_SIZE);
  restart();
  machine.cpu.deadline = 1;
  return machine;
}

describe('tangled programs end in the same state', () => {
  const STEPS = 30_000;
  const seeds = Array.from({ length: 16 * SCALE }, (_, seed) => seed);

  it.each(seeds)('whichever tier runs program %i, and wherever it is stopped', (seed) => {
    const interpreted = tangledMachine(seed, { jit: false });
    const compiled = tangledMachine(seed, { compileAfter: 1 + (seed % 7) });
    const random = new Random(seed);
    for (let instant = 0; instant < STEPS;) {
      compiled.run({ instant: (instant = Math.min(STEPS, instant + 1 + random.below(3000))) });
    }
    interpreted.run({ instant: STEPS });
    expect(compiled.cpu.snapshot()).toEqual(interpreted.cpu.snapshot());
    expect(compiled.hash()).toBe(interpreted.hash());
  });
});
