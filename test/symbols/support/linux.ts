/** Builds C for Linux, where GDB can run it. */

import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { findCompiler } from '../../../toolchain/installation';
import { writeProject } from '../../support/guest';

const PROGRAMS = path.join(__dirname, '../programs');

export const PROGRAM_NAMES = readdirSync(PROGRAMS)
  .filter((file) => file.endsWith('.c') && file !== 'observe.c')
  .map((file) => path.basename(file, '.c'));

export const mainOf = (program: string) => `${program}_main`;

/** One build and one run serve all the programs: each `main` is renamed, and called in turn. */
export function combinedSources(programs = PROGRAM_NAMES) {
  const files = Object.fromEntries(
    ['observe.h', 'observe.c', ...programs.map((name) => `${name}.c`)].map((file) => {
      const text = readFileSync(path.join(PROGRAMS, file), 'utf8');
      return [file, text.replace('int main(', `int ${mainOf(path.basename(file, '.c'))}(`)];
    }),
  );
  const mains = programs.map(mainOf);
  files['main.c'] = [
    ...mains.map((name) => `int ${name}(void);`),
    'int main(void) {',
    ...mains.map((name) => `${name}();`),
    'return 0;',
    '}\n',
  ].join('\n');
  return files;
}

export interface LinuxBuild {
  compiler: 'gcc' | 'clang';
  flags: string[];
  linkFlags?: string[];
}

/** Returns the path of the executable. `clang` is the one that the product ships. */
export function buildForLinux(
  files: Record<string, string>,
  { compiler, flags, linkFlags = ['-no-pie'] }: LinuxBuild,
) {
  const cwd = writeProject(files);
  const sources = Object.keys(files).filter((file) => /\.[cS]$/.test(file));
  const common = ['-g', '-w', '-ffreestanding', '-fno-stack-protector', ...flags, '-c', ...sources];
  if (compiler === 'gcc') {
    execFileSync('gcc', common, { cwd });
  } else {
    const { binary, headers } = findCompiler();
    const target = ['--target=x86_64-linux-gnu', '-nostdinc', '-isystem', headers];
    execFileSync(binary, ['clang', ...target, ...common], { cwd });
  }
  const objects = sources.map((file) => file.replace(/.$/, 'o'));
  execFileSync('gcc', [...linkFlags, '-o', 'program', ...objects], { cwd });
  return path.join(cwd, 'program');
}
