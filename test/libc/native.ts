import { execFileSync, spawnSync } from 'node:child_process';
import os from 'node:os';
import path from 'node:path';
import { writeProject } from '../support/guest';

/** Builds a C file with gcc and glibc and runs it in an empty folder. Signal n counts as 128 + n. */
export function runNatively(source: string, input = '') {
  const executable = path.join(writeProject(), 'program');
  execFileSync('gcc', ['-w', '-fno-builtin', '-o', executable, source, '-lm', '-pthread']);
  const { stdout, status, signal } = spawnSync(executable, {
    cwd: writeProject(),
    env: { TZ: 'UTC0', PATH: process.env.PATH },
    encoding: 'utf8',
    input,
    maxBuffer: Infinity,
  });
  return { stdout, status: signal ? 128 + os.constants.signals[signal] : status };
}
