import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { disassemble, Program } from '../../debug-adapter/symbols';
import { findCompiler } from '../../toolchain/installation';
import { writeProject } from '../support/guest';
import { buildForLinux, combinedSources } from './support/linux';
import { targetOf } from './support/snapshot';

describe('x86-64', () => {
  const executable = buildForLinux(
    combinedSources([
      'arguments',
      'floats',
      'list',
      'sorting',
      'structs',
      'switches',
      'strings',
      'loops',
      'jumps',
      'wide',
    ]),
    { compiler: 'gcc', flags: ['-O2'] },
  );
  const elf = readFileSync(executable);
  const listing = execFileSync('objdump', ['-d', '-j', '.text', '--no-show-raw-insn', executable]);
  const starts = [...String(listing).matchAll(/^ +([\da-f]+):/gm)].map(([, at]) =>
    parseInt(at, 16),
  );
  const program = new Program(elf);
  const list = (address: number, offset: number, count: number, source = program) =>
    disassemble(source, targetOf(elf), address, offset, count);

  test.each([
    [0, 100],
    [7, 3],
    [-1, 1],
    [-200, 300],
    [-150, 20],
    [5, 0],
  ])('offset %i and count %i give the instructions that objdump finds', async (offset, count) => {
    for (const index of [200, 233, 251]) {
      const found = (await list(starts[index], offset, count)).map(({ address }) => address);
      expect(found).toEqual(starts.slice(index + offset, index + offset + count));
    }
  });

  test('a stripped program is listed backwards in step too', async () => {
    execFileSync('strip', ['-o', `${executable}.stripped`, executable]);
    const found = await list(
      starts[350],
      -300,
      300,
      new Program(readFileSync(`${executable}.stripped`)),
    );
    expect(found.map(({ address }) => address)).toEqual(starts.slice(50, 350));
  });

  test('instructions name their function, their line and what they call', async () => {
    const instructions = await list(program.symbolNamed('main')!.address, 0, 6);
    expect(instructions[0]).toMatchObject({
      symbol: 'main',
      source: { file: expect.stringMatching(/main\.c$/) },
    });
    const callee = program.symbolNamed('arguments_main')!.address.toString(16);
    expect(instructions.map(({ text }) => text)).toContain(`call 0x${callee} <arguments_main>`);
  });

  test('unmapped memory still gives the count asked for, in order', async () => {
    const instructions = await list(2, -5, 10);
    expect(instructions.map(({ address }) => address)).toEqual([-3, -2, -1, 0, 1, 2, 3, 4, 5, 6]);
    expect(instructions.filter(({ valid }) => valid)).toEqual([]);
  });
});

test('aarch64 code reads back as it was written', async () => {
  const lines = [
    'stp x29, x30, [sp, #-0x10]!',
    'ldr x0, [x1, #0x20]',
    'cbz x0, _start',
    '.word -1',
    'svc #0',
  ];
  const cwd = writeProject({ 'a.S': `.globl _start\n_start:\n${lines.join('\n')}\n` });
  const { binary } = findCompiler();
  execFileSync(binary, ['clang', '--target=aarch64-none-elf', '-g', '-c', 'a.S'], { cwd });
  execFileSync(binary, ['ld.lld', '-Ttext=0x400000', '-o', 'a.elf', 'a.o'], { cwd });
  const elf = readFileSync(`${cwd}/a.elf`);
  const instructions = await disassemble(new Program(elf), targetOf(elf), 0x400008, -2, 6);
  expect(instructions.map(({ text }) => text)).toEqual([
    lines[0],
    lines[1],
    'cbz x0, 0x400000 <_start>',
    '(bad)',
    lines[4],
    '??',
  ]);
  expect(instructions[1]).toMatchObject({ address: 0x400004, source: { line: 4 } });
});
