import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Architecture } from '../emulator';
import { findCompiler } from '../toolchain/installation';

export const START = path.join(__dirname, 'start.c');

/** Fusing multiplies and adds would make results differ between the architectures. */
const COMMON_FLAGS = ['-ffreestanding', '-nostdinc', '-fno-math-errno', '-ffp-contract=off'];
const LINK_FLAGS = [
  '-static',
  '--image-base=0x400000',
  '-zseparate-loadable-segments',
  '-zmax-page-size=4096',
];

/** Links object code with the few lines that a system needs to print and exit; gives the ELF's path. */
export type Linker = (system: 'linux' | 'kernite') => string;

/** Compiles a C file that defines `workload`, in `folder`. */
export function buildWorkload(
  source: string,
  arch: Architecture,
  flags: string[],
  folder: string,
): Linker {
  const stem = path.join(folder, arch);
  const { binary, headers } = findCompiler();
  const compile = (file: string, extra: string[], object: string): string => {
    const target = [`--target=${arch}-unknown-none-elf`, '-isystem', headers];
    execFileSync(binary, ['clang', ...target, ...COMMON_FLAGS, ...extra, '-c', file, '-o', object]);
    return object;
  };
  const workload = compile(source, flags, `${stem}.o`);
  return (system) => {
    const elf = `${stem}-${system}`;
    const start = `${elf}-start.o`;
    if (!existsSync(start)) compile(START, ['-O2', `-D${system.toUpperCase()}`], start);
    execFileSync(binary, ['ld.lld', ...LINK_FLAGS, workload, start, '-o', elf]);
    return elf;
  };
}
