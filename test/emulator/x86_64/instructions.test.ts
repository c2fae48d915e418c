import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { lifterFor } from '../../../emulator/x86_64';
import { describeForm } from '../../../emulator/x86_64/decoder';
import { ROOT } from '../../support/guest';
import { Random } from '../support/random';
import { type Ignored, differences, inspect } from './compare';
import { type Encoding, sweep } from './encodings';
import { At, GENERAL, PAGE_FAULT, emulator, registerAt, runOnHost } from './processors';
import { States } from './states';

/** `KERNITE_THOROUGH=10` makes ten times the cases. */
const SCALE = Number(process.env.KERNITE_THOROUGH ?? 1);
const encodings = sweep(2 * SCALE);
const STATES_PER_ENCODING = 8;

/** Their results are this machine's own, or approximate. behaviour.test.ts covers them. */
const NOT_THE_HOSTS =
  /^(Syscall|Cpuid|Rdtscp?|(Rd|Wr)[fg]sbase|Rcp[sp]s|Rsqrt[sp]s|Int|Int1|Popfq?|Maskmovdqu)$/;

const UNDEFINED_RESULT: Ignored = Object.fromEntries(
  [...GENERAL, 'data'].map((name) => [name, -1n]),
);

function comparable({ instruction, form, bytes }: Encoding) {
  const [target] = instruction.operands;
  const branches = /^(J|Loop|Call)/.test(form) && target.kind === 'immediate';
  const loopsBack = branches && Number(target.value) >> 4 === instruction.address >> 4;
  // Intel and AMD disagree about these, and about which reserved hints have a meaning.
  const disputed =
    (/^(J|Loop|Call|Ret)/.test(form) && bytes.includes(0x66)) ||
    (/^Loop/.test(form) && instruction.repeat) ||
    /^(Reservednop|Pause|Movsxd_r16)/.test(form);
  const lifted = lifterFor(instruction) !== undefined && !/^(Call|Jmp)_m16/.test(form);
  return lifted && !NOT_THE_HOSTS.test(instruction.mnemonic) && !loopsBack && !disputed;
}

/** What the architecture leaves undefined, and what docs/emulator.md says is not modelled. */
function undefinedBy(
  encoding: Encoding,
  facts: ReturnType<typeof inspect>,
  state: Buffer,
  host: Buffer,
): Ignored {
  const { mnemonic, operands } = encoding.instruction;
  const ignored: Ignored = {
    rflags: BigInt(facts.flagsUndefined),
    fstat: BigInt(facts.codesUndefined),
  };
  if (/^(Sh[lr]d?|Sa[lr])$/.test(mnemonic)) {
    const last = operands.at(-1)!;
    const raw = last.kind === 'immediate' ? Number(last.value) : state[registerAt('rcx')];
    const count = raw & (operands[0].bits === 64 ? 63 : 31);
    ignored.rflags = BigInt(
      (count > 0 ? 0x10 : 0) | (count > 1 ? 0x800 : 0) | Number(count >= operands[0].bits),
    );
    if (count > operands[0].bits && mnemonic.endsWith('d')) return UNDEFINED_RESULT;
  }
  if (/^Bswap_r16/.test(encoding.form)) return UNDEFINED_RESULT;
  // Any address of a large operand that lies in the missing page may be reported.
  if (/^F/.test(mnemonic)) ignored.address = 0xfffn;
  if (/^Fu?comi/.test(mnemonic)) ignored.fstat = 0x200n;
  // The host has more bits in MXCSR.
  if (/^Fxsave/.test(mnemonic)) ignored.data = 0xffffn << 112n;
  if (/^(F.*save|Fnstenv|Enter)/.test(mnemonic) && host[At.VECTOR] === PAGE_FAULT)
    ignored.data = -1n;
  // How far a partial remainder gets is up to the processor.
  const incomplete = host.readUInt16LE(At.FPU + 2) & 0x400;
  if (/^Fprem/.test(mnemonic) && incomplete) return { st: -1n, fstat: -1n };
  // Outside the first stage, SSE leaves the inexact, underflow and denormal flags to be set earlier.
  if (state[At.VECTOR]) ignored.mxcsr = 0x32n;
  return ignored;
}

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
