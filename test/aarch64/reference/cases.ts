import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Random } from '../../emulator/support/random';
import { disassemble } from './disassembler';
import { pickState } from './states';

/** Where QEMU and the emulator both put things. A case starts one word into its slot. */
export const CODE_ADDRESS = 0x100_0000;
export const SLOT_BYTES = 64;
export const MEMORY_ADDRESS = 0x80_0100;

export const ANSWERS_FILE = path.join(__dirname, 'qemu-answers.txt');

/** A few instructions, and the digest of the states that QEMU left after them. */
export interface Case {
  readonly group: string;
  readonly words: number[];
  readonly slot: number;
  readonly answer?: string;
}

/** A state from the pool, with changes that aim a memory operand at the state's memory. */
export interface Trial {
  readonly state: number;
  readonly changes: [register: number, value: bigint][];
}

export function readCases(): Case[] {
  const lines = readFileSync(ANSWERS_FILE, 'utf8').split('\n');
  let slot = 0;
  return lines
    .filter((line) => /^\w/.test(line))
    .flatMap((line) => {
      const [group, ...entries] = line.split(' ');
      return entries.map((entry) => {
        const [code, answer] = entry.split('=');
        return { group, answer, slot: slot++, words: code.split(',').map((w) => parseInt(w, 16)) };
      });
    });
}

export const textOf = ({ words }: Case) => words.map(disassemble).join('; ');

const MEMORY_OPERAND = /\[(x\d+|sp)(?:, #(-?)(\w+)|, ([wx])(\w+)(?:, (\w+)(?: #(\d))?)?)?\]/;
const NEEDS_ALIGNMENT = /\b(cas|swp|(ld|st)(a|l|x|clr|eor|set|[su]m))/;

function aim(text: string, random: Random): Trial['changes'] {
  const match = MEMORY_OPERAND.exec(text);
  if (!match) return [];
  const [, base, minus, magnitude = '0', width, index, extension = '', shift = '0'] = match;
  const changes: Trial['changes'] = [];
  let offset = minus ? -BigInt(magnitude) : BigInt(magnitude);
  if (index && index !== 'zr') {
    const value = random.bits(width === 'w' ? 64 : 40) - (1n << 39n);
    const narrow = extension === 'sxtw' ? BigInt.asIntN(32, value) : BigInt.asUintN(32, value);
    offset = (width === 'w' ? narrow : value) << BigInt(shift);
    changes.push([Number(index), value]);
  }
  const target = MEMORY_ADDRESS + (random.below(64) & (NEEDS_ALIGNMENT.test(text) ? -16 : -1));
  changes.push([base === 'sp' ? 31 : Number(base.slice(1)), BigInt(target) - offset]);
  return changes;
}

/** `effort` multiplies their number. */
export function trialsOf(testCase: Case, effort = 1): Trial[] {
  const text = textOf(testCase);
  const floats = /\b(f[a-z]{2}|[su]cvtf)/.test(text);
  const random = new Random(testCase.words.reduce((seed, word) => Math.imul(seed, 31) + word, 0));
  return Array.from({ length: effort * (floats ? 72 : 20) }, () => ({
    state: pickState(random, floats),
    changes: aim(text, random),
  }));
}
