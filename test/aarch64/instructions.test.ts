import { beforeAll, describe, expect, test } from 'vitest';
import { ENCODINGS, decode } from '../../emulator/aarch64/decoder';
import { readCases, textOf, trialsOf } from './reference/cases';
import { disassemblerReady } from './reference/disassembler';
import { Emulated, TIERS } from './reference/emulated';
import { digest } from './reference/states';

const cases = readCases();
beforeAll(() => disassemblerReady);

// To see how a case differs: npx tsx test/aarch64/reference/compare.ts GROUP
describe('registers, flags and memory are as QEMU leaves them', () => {
  test.each(Object.keys(TIERS))('in the %s', (tier) => {
    const emulated = new Emulated(cases, tier);
    const wrong = cases.filter((one) => digest(emulated.run(one, trialsOf(one))) !== one.answer);
    expect(wrong.map((one) => `${one.group}: ${textOf(one)}`)).toEqual([]);
  });
});

test('the cases reach every encoding whose result QEMU can vouch for', () => {
  const entryOf = (word: number) =>
    decode(new Uint8Array(Uint32Array.of(word).buffer), 0, 0)!.match?.entry;
  const reached = new Set(cases.flatMap(({ words }) => words.map(entryOf)));
  // These are in machine.test.ts.
  expect(ENCODINGS.filter((entry) => !reached.has(entry)).map(({ name }) => name)).toEqual([
    'svc',
    'brk',
    ...['ctr', 'dczid', 'tpidr', 'tpidrro', 'cntfrq', 'cntpct', 'cntvct'].map(
      (r) => `mrs ${r}_el0`,
    ),
    'msr tpidr_el0',
  ]);
});
