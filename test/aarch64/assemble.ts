import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { findCompiler } from '../../toolchain/installation';
import { writeProject } from '../support/guest';

/** Each program starts at a multiple of this. */
const SPACING = 256;

/** Assembles programs in one run of Clang. Each ends with `svc 0`. */
export function assemble<Name extends string>(programs: Record<Name, string>, origin: number) {
  const source = Object.values(programs).map((text) => `.balign ${SPACING}\n${text}\nsvc 0\n`);
  const cwd = writeProject({ 'code.s': source.join('') });
  const zig = (command: string) => execFileSync(findCompiler().binary, command.split(' '), { cwd });
  zig('clang --target=aarch64-none-elf -march=armv9-a+crypto+fp16 -c code.s -o code.o');
  zig('ld.lld --oformat=binary -e 0 code.o -o code.bin');
  const entries = Object.keys(programs).map((name, index) => [name, origin + index * SPACING]);
  return {
    bytes: readFileSync(path.join(cwd, 'code.bin')),
    at: Object.fromEntries(entries) as Record<Name, number>,
  };
}
