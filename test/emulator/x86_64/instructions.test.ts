import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { lifterFor } from '../../../emulator/x86_64';
import { describeForm } from '../../../emulator/x86_64/decoder';
import { ROOT } from '../../support/guest';
import { Random } from '../support/random';
import { differences, inspect } from './compare';
import { sweep } from './encodings';
import { comparable, undefinedBy } from './latitude';
import { emulator, runOnHost } from './processors';
import { States } from './states';

/** `KERNITE_THOROUGH=10` makes ten times the cases. */
const SCALE = Number(process.env.KERNITE_THOROUGH ?? 1);
const encodings = sweep(2 * SCALE);
const STATES_PER_ENCODING = 8;

describe.each([
  ['interpreter', { jit: false }],
  ['JIT', { compileAfter: 0 }],
])('every instruction form matches the host CPU in the %s', (_, options) => {
  const run = emulator(options);
  const chosen = encodings.filter(comparable);

  it.each([...new Set(chosen.map(({ form }) => form[0]))].sort())('mnemonics in %s', (letter) => {
    const states = new States(new Random(letter.charCodeAt(0)));
    const cases = chosen
      .filter(({ form }) => form[0] === letter)
      .flatMap((encoding) => {
        const facts = inspect(encoding.bytes);
        return Array.from({ length: STATES_PER_ENCODING }, () => {
          const state = states.make(encoding.bytes, encoding.instruction.mnemonic);
          return { encoding, facts, state: states.aim(state, encoding.instruction) };
        });
      });
    const expected = runOnHost(cases.map(({ state }) => state));
    const failures = new Map<string, string>();
    cases.forEach(({ encoding, facts, state }, index) => {
      const lines = differences(
        state,
        expected[index],
        run(state),
        undefinedBy(encoding, facts, state, expected[index]),
      );
      const title = `${facts.text} (${Buffer.from(encoding.bytes).toString('hex')})`;
      if (lines.length > 0)
        failures.set(encoding.instruction.mnemonic, `${title}: ${lines.slice(0, 4).join('; ')}`);
    });
    expect([...failures.values()].join('\n')).toBe('');
  });
});

it('has a lifter for everything in x86-64-v2 but what the manual lists', () => {
  const level =
    /^(INTEL\d+|X64|FPU.*|CMOV|CX8|CMPXCHG16B|CPUID|TSC|FXSR|CLFSH|PAUSE|MULTIBYTENOP|SYSCALL|POPCNT|SSE[23]?|SSSE3|SSE4_[12])$/;
  const missing = encodings.filter(({ instruction }) => {
    const { privileged, features } = describeForm(instruction.form);
    const foreign = instruction.operands.some(({ kind }) => kind === 'foreign');
    return (
      !lifterFor(instruction) &&
      !privileged &&
      !foreign &&
      features.every((name) => level.test(name))
    );
  });
  const names = new Set(missing.map(({ instruction }) => instruction.mnemonic.toLowerCase()));
  const manual = readFileSync(path.join(ROOT, 'docs/emulator.md'), 'utf8');
  const listed = manual.slice(manual.indexOf('### Not implemented'));
  expect(names.size).toBeLessThan(40);
  expect([...names].filter((name) => !listed.includes(`\`${name}\``))).toEqual([]);
});
