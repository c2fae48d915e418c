import { execFileSync, spawnSync } from 'node:child_process';
import os from 'node:os';
import path from 'node:path';
import { writeProject } from '../support/guest';

export const ARCHITECTURES = ['x86_64', 'aarch64'];

export function programPath(name: string) {
  return path.join(__dirname, 'programs', `${name}.c`);
}

/** Builds a program with gcc and glibc, and runs it in an empty folder. A signal counts as 128 + n. */
export function runNatively(name: string, input = '') {
  const executable = path.join(writeProject(), name);
  execFileSync('gcc', [
    '-w',
    '-fno-builtin',
    '-o',
    executable,
    programPath(name),
    '-lm',
    '-pthread',
  ]);
  const { stdout, status, signal } = spawnSync(executable, {
    cwd: writeProject(),
    env: { TZ: 'UTC0', PATH: process.env.PATH },
    encoding: 'utf8',
    input,
    maxBuffer: Infinity,
  });
  return { stdout, status: signal ? 128 + os.constants.signals[signal] : status };
}
