import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Program, unwind } from '../../debug-adapter/symbols';
import { localsOf, returnValueOf } from '../../debug-adapter/values';
import { buildForLinux } from './support/linux';
import { snapshotsOf, targetOf } from './support/snapshot';

const RIP = 16;
const RSP = 7;

const SOURCE = `
struct two_longs { long a, b; };
struct mixed { float a, b; int c; };
struct floats { double a; float b; };
struct large { long a[3]; };
struct __attribute__((packed)) misaligned { char a; int b; };
signed char small(void) { return -3; }
double real(void) { return 2.5; }
struct two_longs two_longs(void) { return (struct two_longs){1, -2}; }
struct mixed mixed(void) { return (struct mixed){1.5f, 2.5f, 3}; }
struct floats floats(void) { return (struct floats){0.25, 4}; }
struct large large(void) { return (struct large){{7, 8, 9}}; }
struct misaligned misaligned(void) { return (struct misaligned){'a', 5}; }
void nothing(void) {}
void framed(void);
int inner(int depth) {
  return depth; // deepest
}
int outer(void) { return inner(4) + 1; }
int main(void) {
  small(), real(), two_longs(), mixed(), floats(), large(), misaligned(), nothing();
  framed();
  return outer();
}`;

/** Neither function has call-frame information. */
const ASSEMBLY = `
  .globl framed
framed:
  push %rbp
  mov %rsp, %rbp
  sub $32, %rsp
  call leaf
  leave
  ret
leaf:
  nop
  nop
  ret
  .section .note.GNU-stack, "", @progbits
`;

const executable = buildForLinux(
  { 'main.c': SOURCE, 'bare.S': ASSEMBLY },
  { compiler: 'clang', flags: [] },
);
const run = snapshotsOf(executable, SOURCE, 'stepi');
const framesOf = (stop: (typeof run.stops)[number]) => unwind(run.program, targetOf(run.elf, stop));
const namesOf = (frames: { name: string }[]) => frames.map(({ name }) => name);

test('assembly without call-frame information unwinds from every instruction', () => {
  const stacks = run.stops
    .filter(({ frames }) => frames[0].file === 'bare.S')
    .map((stop) => namesOf(framesOf(stop)).join(' < '));
  expect(stacks).toEqual([
    ...Array(4).fill('framed < main'),
    ...Array(3).fill('leaf < framed < main'),
    ...Array(2).fill('framed < main'),
  ]);
});

test('a call through a null pointer shows its caller', () => {
  const target = targetOf(
    run.elf,
    run.stops.find(({ frames }) => frames[0].name === 'inner'),
  );
  target.writeRegister(RIP, 0n);
  expect(namesOf(unwind(run.program, target))).toEqual(['0x0', 'outer', 'main']);
});

test('code from no known file unwinds by its frame pointers', () => {
  const known = run.framesAt('deepest');
  const frames = unwind(Program.without('x86_64'), known[0].target);
  expect(frames.map(({ pc }) => pc)).toEqual(known.map(({ pc }) => pc));
  expect(Program.without('aarch64')).toMatchObject({ arch: 'aarch64', problems: [] });
});

test('a smashed or looping stack ends where the damage is', () => {
  const [{ target, cfa }] = run.framesAt('deepest');
  const savedFramePointer = Buffer.alloc(8);
  savedFramePointer.writeBigUInt64LE(BigInt(cfa - 16));
  target.writeMemory(cfa - 16, savedFramePointer);
  expect(namesOf(unwind(run.program, target))).toEqual(['inner', 'outer']);
  target.writeMemory(cfa - 8, Buffer.from('AAAAAAAA'));
  expect(namesOf(unwind(run.program, target))).toEqual(['inner']);
  target.writeRegister(RSP, 0n);
  expect(unwind(run.program, target, 1)).toHaveLength(1);
});

test.each([
  ['--strip-debug', (pcs: number[]) => ['inner', 'outer', 'main'].slice(0, pcs.length)],
  ['--strip-all', (pcs: number[]) => pcs.map((pc) => `0x${pc.toString(16)}`)],
])('after %s the same frames are found', (flag, names) => {
  execFileSync('strip', [flag, '-o', `${executable}.stripped`, executable]);
  const program = new Program(readFileSync(`${executable}.stripped`));
  const whole = run.framesAt('deepest');
  const frames = unwind(program, whole[0].target);
  const pcs = whole.map(({ pc }) => pc);
  expect([program.hasDebugInfo, frames.map(({ pc }) => pc), namesOf(frames)]).toEqual([
    false,
    pcs,
    names(pcs),
  ]);
  expect([frames.length, frames[0].source, localsOf(frames[0])]).toEqual([3, undefined, []]);
});

test.each([
  ['small', "-3 '\\375'"],
  ['real', '2.5'],
  ['two_longs', '{a = 1, b = -2}'],
  ['mixed', '{a = 1.5, b = 2.5, c = 3}'],
  ['floats', '{a = 0.25, b = 4}'],
  ['large', '{a = {7, 8, 9}}'],
  ['misaligned', "{a = 97 'a', b = 5}"],
  ['nothing', undefined],
])('%s returned %s', (name, shown) => {
  const last = run.stops.findLastIndex(({ frames }) => frames[0].name === name);
  const [caller] = framesOf(run.stops[last + 1]);
  expect(returnValueOf(caller, framesOf(run.stops[last])[0].pc)?.display()).toBe(shown);
});
