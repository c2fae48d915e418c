import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { Architecture } from '../kernel/abi';
import { fail } from './diagnostic';

/** This file runs from toolchain/ or, bundled, from dist/: one level down either way. */
export const PACKAGE_ROOT = path.dirname(__dirname);

export const SYSROOT = path.join(PACKAGE_ROOT, 'dist', 'sysroot');

/** The guest library's sources, and the machine-independent root that its DWARF gives them. */
export const LIBRARY_SOURCES = {
  folder: path.join(SYSROOT, 'userland'),
  debugRoot: '/kernite/userland',
};

/** Holds lib/*.a, and initrd/ with the system's programs and service files. */
export function sysrootFor(arch: Architecture): string {
  return path.join(SYSROOT, arch);
}

export interface CompilerFiles {
  /** One binary that is Clang, LLD and the archiver. */
  binary: string;
  /** Clang's own headers: stddef.h, stdarg.h, the intrinsics. */
  headers: string;
}

/** A .vsix carries the compiler in compiler/; a checkout or npm install has it as a dependency. */
export function findCompiler(): CompilerFiles {
  const executable = process.platform === 'win32' ? 'zig.exe' : 'zig';
  const bundled = path.join(PACKAGE_ROOT, 'compiler');
  if (existsSync(path.join(bundled, executable))) {
    return { binary: path.join(bundled, executable), headers: path.join(bundled, 'include') };
  }
  const platform = `${process.platform}-${process.arch}`;
  const { resolve } = createRequire(path.join(PACKAGE_ROOT, 'package.json'));
  const folderOf = (name: string): string => path.dirname(resolve(`@zigc/${name}/package.json`));
  try {
    return {
      binary: path.join(folderOf(platform), 'bin', executable),
      headers: path.join(folderOf('lib'), 'include'),
    };
  } catch {
    return fail({}, `the C compiler for ${platform} is missing; install Kernite Lab again`);
  }
}
