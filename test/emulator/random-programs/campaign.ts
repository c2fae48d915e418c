/**
 * Compares many Csmith programs with their native builds, each at one optimisation level in turn:
 *
 *     npx tsx test/emulator/random-programs/campaign.ts [COUNT [FIRST_SEED [ARCH]]]
 *
 * The seed-N.c files beside this one are `csmith --seed N --no-argc --concise --max-funcs 2`.
 */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { ARCHITECTURES } from '../../../emulator';
import { LEVELS, guestChecksums, nativeChecksum } from './run';

const [count = 500, firstSeed = 1] = process.argv.slice(2, 4).map(Number);
const architectures = ARCHITECTURES.filter((arch) => arch === (process.argv[4] ?? arch));
const folder = mkdtempSync(path.join(os.tmpdir(), 'kernite-csmith-'));
const source = path.join(folder, 'program.c');

let mismatches = 0;
for (let seed = firstSeed, done = 0; done < count; seed++) {
  execFileSync('csmith', ['--seed', `${seed}`, '--no-argc', '-o', source], { cwd: folder });
  const expected = nativeChecksum(source, folder, 200);
  if (expected === undefined) continue;
  const level = LEVELS[done++ % LEVELS.length];
  for (const arch of architectures) {
    const results = guestChecksums(source, arch, level, folder);
    const agrees = results.every((result) => result === expected);
    if (!agrees) mismatches++;
    console.log(`${done}: seed ${seed} ${arch} ${level}`, agrees ? 'ok' : { expected, results });
  }
}
rmSync(folder, { recursive: true });
console.log(`${count} programs, ${mismatches} mismatches`);
process.exitCode = mismatches === 0 ? 0 : 1;
