/**
 * Rewrites qemu-answers.txt. It needs `qemu-aarch64` and LLVM's tools:
 *
 *     npx tsx test/aarch64/reference/record.ts
 *
 * The forms come from LLVM's disassembly of the encoding space, and not from the emulator's tables.
 */
import { writeFileSync } from 'node:fs';
import { Random } from '../../emulator/support/random';
import { ANSWERS_FILE, type Case, trialsOf } from './cases';
import { disassemble, disassemblerReady, hex } from './disassembler';
import { assembleAll, disassembleAll } from './llvm';
import { batches, runInQemu } from './qemu';
import { SEQUENCES } from './sequences';
import { digest } from './states';

const MIXTURES = 400;
const MIXTURE_LENGTH = 10;
const random = new Random(1);

const isMemory = (word: number) => (word & 0x0a00_0000) === 0x0800_0000;
const isLiteral = (word: number) => (word & 0x3b00_0000) === 0x1800_0000;
const isBranchOrSystem = (word: number) => (word & 0x1c00_0000) === 0x1400_0000;
/** Integer immediates, pairs and scaled offsets, where bits 20:10 are all operands. */
const hasWideOperand = (word: number) =>
  (word & 0x1c00_0000) === 0x1000_0000 ||
  (word & 0x3a00_0000) === 0x2800_0000 ||
  (word & 0x3b00_0000) === 0x3900_0000;
const isInteger = (word: number) => !isMemory(word) && (word & 0x0400_0000) === 0;

/** Registers overlap, or an exclusive has unused fields that are not all ones, as Capstone checks. */
function isUnpredictable(word: number, text: string) {
  if ((word & 0x3f00_0000) === 0x0800_0000 && !disassemble(word)) return true;
  const registers = text.match(/\b[wx](\d+|zr)\b|\bsp\b|\b[sdq]\d+\b/g)!;
  const names = registers.map((name) => name.replace(/^w/, 'x'));
  return new Set(names).size < names.length;
}

/** The text without its numbers. Whether the stack pointer or zero is named matters to integers. */
function formOf(word: number, text: string) {
  const form = text
    .replace(/#-?(0x[\da-f]+|[\d.e+-]+)|\b0x[\da-f]+|\bp(ld|st|li)l\w+/g, '#')
    .replace(/\b([bhsdqvwx])\d+\b|\[\d+\]/g, '$1')
    .replace(/\b(eq|ne|hs|lo|mi|pl|vs|vc|hi|ls|ge|lt|gt|le|al|nv)$/, 'cond');
  return isInteger(word) ? form : form.replace(/([wx])zr|\bsp\b/g, (_, width = 'x') => width);
}

/** Bits 31:10 take every value that can be an opcode. Bits 9:0 are registers in nearly every form. */
function sweep() {
  const forms = new Map<string, { seen: number; words: number[] }>();
  for (let top = 0; top < 256; top++) {
    const plain = Array.from({ length: 2 ** 14 }, (_, middle) => top * 2 ** 24 + middle * 1024);
    // The exceptions are the floating-point comparisons and immediates.
    const zeroFields = top === 0x1e ? [0, 0x007, 0x3e0] : [0];
    const words = zeroFields
      .flatMap((zeroes) => plain.map((word) => word + (random.below(1024) & ~zeroes)))
      .filter((word) => !isBranchOrSystem(word) && !isLiteral(word) && (word & 0x1800_0000) !== 0)
      .filter((word) => !hasWideOperand(word) || random.oneIn(8));
    if (words.length === 0) continue;
    disassembleAll(words).forEach((text, index) => {
      const word = words[index];
      if (!text || (isMemory(word) && isUnpredictable(word, text))) return;
      const key = formOf(word, text);
      const form = forms.get(key) ?? { seen: 0, words: [] };
      const wanted = isMemory(word) || /zr|sp/.test(key) ? 1 : /#|cond/.test(key) ? 4 : 2;
      const place = form.seen < wanted ? form.seen : random.below(form.seen + 1);
      if (place < wanted) form.words[place] = word;
      form.seen++;
      forms.set(key, form);
    });
  }
  return forms;
}

/** Runs of instructions on few registers, for what the JIT does between instructions. */
function mixtures(words: number[]) {
  const crowded = words.filter((word) => !isMemory(word)).map((word) => (word & ~0x1c039c) >>> 0);
  const texts = disassembleAll(crowded);
  const valid = crowded.filter((_, index) => texts[index]);
  const scalar = valid.filter((word) => isInteger(word) || (word & 0x5e00_0000) === 0x1e00_0000);
  const pools = [valid, scalar, scalar.filter((word) => !isInteger(word))];
  return Array.from({ length: MIXTURES }, (_, index) =>
    Array.from({ length: MIXTURE_LENGTH }, () => random.pick(pools[index % pools.length])),
  );
}

function record() {
  const forms = sweep();
  const groups = new Map<string, number[][]>();
  for (const form of [...forms.keys()].sort()) {
    const [mnemonic] = form.split(' ');
    const singles = forms.get(form)!.words.map((word) => [word]);
    groups.set(mnemonic, [...(groups.get(mnemonic) ?? []), ...singles]);
  }
  const mnemonics = groups.size;
  groups.set('mixtures', mixtures([...groups.values()].flat(2)));
  for (const [name, programs] of Object.entries(SEQUENCES)) groups.set(name, assembleAll(programs));

  const lines = [
    `# Made by record.ts: ${forms.size} forms of ${mnemonics} mnemonics, then sequences.`,
    '# Each entry is instruction words, and a digest of the states that QEMU left after them.',
  ];
  let slot = 0;
  for (const [group, programs] of groups) {
    const cases = programs.map((words): Case => ({ group, words, slot: slot++ }));
    const results = runInQemu(cases.map((testCase) => ({ testCase, trials: trialsOf(testCase) })));
    const entries = cases.map(({ words }, n) => `${words.map(hex).join()}=${digest(results[n])}`);
    const perLine = Math.ceil(24 / programs[0].length);
    for (const batch of batches(entries, perLine)) lines.push([group, ...batch].join(' '));
  }
  writeFileSync(ANSWERS_FILE, `${lines.join('\n')}\n`);
  console.log(`${lines[0]} ${slot} cases.`);
}

void disassemblerReady.then(record);
