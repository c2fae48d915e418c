/**
 * Runs cases on QEMU and on both tiers, and shows the first difference in each group:
 *
 *     npx tsx test/aarch64/reference/compare.ts [GROUP_REGEX] [EFFORT]
 *
 * EFFORT, up to 100, multiplies the number of states that each case is tried on.
 */
import { type Case, type Trial, readCases, textOf, trialsOf } from './cases';
import { disassemblerReady, hex } from './disassembler';
import { Emulated, TIERS } from './emulated';
import { batches, runInQemu, startingState } from './qemu';
import { STATE_WORDS, nameOfWord } from './states';

const [pattern = '', effort = '1'] = process.argv.slice(2);
const cases = readCases().filter(({ group }) => new RegExp(pattern).test(group));
const tiers = (Object.keys(TIERS) as (keyof typeof TIERS)[]).map((name) => ({
  name,
  emulated: new Emulated(cases, name),
}));

function explain(testCase: Case, trial: Trial, expected: Int32Array, actual: Int32Array) {
  const text = textOf(testCase);
  const named = text.match(/\b[bhsdqvwx]\d+\b/g) ?? [];
  const used = new Set(named.map((name) => (/[wx]/.test(name) ? 'x' : 'v') + name.slice(1)));
  const before = Array.from(startingState(trial), (word, at) => `${nameOfWord(at)}=${hex(word)}`);
  const relevant = before.filter((part) => used.has(part.split('.')[0]) || /^[nf]/.test(part));
  const wrong = Array.from(expected.keys()).filter((at) => expected[at] !== actual[at]);
  const differences = wrong
    .slice(0, 6)
    .map((at) => `  ${nameOfWord(at)}: QEMU ${hex(expected[at])}, here ${hex(actual[at])}`);
  return [text, `  from ${relevant.join(' ')}`, ...differences].join('\n');
}

function compare() {
  const failed = new Set<string>();
  let runs = 0;
  for (const batch of batches(cases, Math.ceil(500 / Number(effort)))) {
    const jobs = batch.map((testCase) => ({
      testCase,
      trials: trialsOf(testCase, Number(effort)),
    }));
    runInQemu(jobs).forEach((expected, index) => {
      const { testCase, trials } = jobs[index];
      runs += trials.length;
      for (const { name, emulated } of tiers) {
        const actual = emulated.run(testCase, trials);
        const wrong = expected.findIndex((word, at) => word !== actual[at]);
        if (wrong < 0 || failed.has(testCase.group)) continue;
        failed.add(testCase.group);
        const trial = Math.floor(wrong / STATE_WORDS);
        const part = (states: Int32Array) =>
          states.subarray(trial * STATE_WORDS, (trial + 1) * STATE_WORDS);
        console.log(`${name}: ${explain(testCase, trials[trial], part(expected), part(actual))}`);
      }
    });
  }
  console.log(`${cases.length} cases, ${runs} states in each tier, ${failed.size} groups differ`);
  process.exitCode = failed.size > 0 ? 1 : 0;
}

void disassemblerReady.then(compare);
