import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { findCompiler } from '../../../toolchain/installation';
import type { Case, Trial } from './cases';
import { POOL, STATE_WORDS } from './states';

export const scratch = mkdtempSync(path.join(os.tmpdir(), 'kernite-qemu-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const harness = path.join(scratch, 'harness');
const { binary, headers } = findCompiler();
const zig = (...args: string[]) => execFileSync(binary, args);
const flags = '--target=aarch64-linux -O1 -ffreestanding -nostdinc -c';
const source = path.join(__dirname, 'harness.c');
zig('clang', ...flags.split(' '), '-isystem', headers, source, '-o', `${harness}.o`);
zig('ld.lld', `${harness}.o`, '-o', harness);

export function startingState({ state, changes }: Trial) {
  const words = POOL[state].slice();
  for (const [register, value] of changes) new BigUint64Array(words.buffer)[register] = value;
  return words;
}

/** For each case, the states after its trials, end to end. */
export function runInQemu(jobs: { testCase: Case; trials: Trial[] }[]) {
  const requests = jobs.flatMap(({ testCase: { slot, words }, trials }) => [
    Int32Array.of(slot, words.length, trials.length, ...words),
    ...trials.map(startingState),
  ]);
  const input = Buffer.concat(requests.map(({ buffer }) => new Uint8Array(buffer)));
  const output = execFileSync('qemu-aarch64', ['-cpu', 'cortex-a76', harness], {
    input,
    maxBuffer: input.length,
  });
  const states = new Int32Array(Uint8Array.prototype.slice.call(output).buffer);
  let end = 0;
  return jobs.map(({ trials }) => states.subarray(end, (end += trials.length * STATE_WORDS)));
}

export function* batches<T>(items: T[], size: number) {
  for (let at = 0; at < items.length; at += size) yield items.slice(at, at + size);
}
