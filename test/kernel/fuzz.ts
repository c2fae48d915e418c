/** The long form of random-syscalls.test.ts: `npx tsx test/kernel/fuzz.ts OPERATIONS [FIRST_SEED]`. */
import { Fuzzer } from './support/fuzzer';

const [goal = 1_000_000, firstSeed = 0] = process.argv.slice(2).map(Number);
const fuzzers = [new Fuzzer('x86_64', 1), new Fuzzer('x86_64', 4), new Fuzzer('x86_64', 2)];
const total = (count: (fuzzer: Fuzzer) => number) =>
  fuzzers.reduce((sum, fuzzer) => sum + count(fuzzer), 0);

for (let seed = firstSeed, operations = 0; operations < goal; seed++) {
  fuzzers[seed % fuzzers.length].episode(seed, 1000);
  operations = total((fuzzer) => fuzzer.operations);
  if (seed % 500 !== 499 && operations < goal) continue;
  const refused = total((fuzzer) => fuzzer.refusals);
  const injected = total((fuzzer) => fuzzer.injected);
  console.log(
    `up to seed ${seed}: ${operations} operations, ${refused} refused, ${injected} failures injected`,
  );
}
