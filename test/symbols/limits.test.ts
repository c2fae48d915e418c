import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { evaluate } from '../../debug-adapter/expression';
import { Program, unwind } from '../../debug-adapter/symbols';
import { DamageLog } from '../../debug-adapter/symbols/damage';
import { evaluateLocation } from '../../debug-adapter/symbols/dwarf/location';
import { buildForLinux } from './support/linux';
import { snapshotsOfC } from './support/snapshot';

const wideUnions = Array.from(
  { length: 8 },
  (_, level) => `union u${level + 1} { union u${level} a, b, c, d; };`,
);
const SOURCE = `
  union u0 { int leaf; };
  ${wideUnions.join('\n')}
  int main(void) {
    int ${'*'.repeat(99)}deep = 0, ${'*'.repeat(150)}deeper = 0;
    static union u8 wide;
    return 0; // end
  }`;
const run = snapshotsOfC(SOURCE);
const value = (text: string) => evaluate(run.framesAt('end')[0], text);

test('a type is read to a depth of 100', () => {
  expect(value('deep').typeName).toBe(`int ${'*'.repeat(99)}`);
  expect(value('deeper').typeName).toContain('<unreadable type>');
});

test('the summary of a type with 65,536 leaves is short', () => {
  expect(value('wide').display().length).toBeLessThan(300);
  expect(value(`wide${'.d'.repeat(8)}.leaf`).display()).toBe('0');
});

test('blocks nested more than 256 deep are reported, and their lines still work', () => {
  const source = `int main(void) {\n${'{ volatile int v = 0;\n'.repeat(300)}${'}'.repeat(300)} }`;
  const program = new Program(
    readFileSync(buildForLinux({ 'main.c': source }, { compiler: 'gcc', flags: [] })),
  );
  expect(program.resolveLine(program.sourceFiles()[0], 300)?.line).toBe(300);
  expect(program.problems).toEqual(['.debug_info: entries are nested more than 256 deep']);
});

test('a location expression that loops is given up', () => {
  const skipToItself = Uint8Array.of(0x2f, 0xfd, 0xff);
  const context = { bias: 0, readRegister: () => 0n, readMemory: () => new Uint8Array() };
  const damage = new DamageLog();
  damage.attempt('location', () => evaluateLocation(skipToItself, context));
  expect(damage.problems).toEqual(['location: an expression does not end']);
});

test('a file cut short at any point still gives a frame', () => {
  const [{ target, pc }] = run.framesAt('end');
  for (let length = 0; length < run.elf.length; length += 61) {
    const program = new Program(run.elf.subarray(0, length));
    expect(unwind(program, target)[0].pc).toBe(pc);
    expect(program.problems).not.toEqual([]);
  }
});
