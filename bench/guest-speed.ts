import { spawnSync } from 'node:child_process';
import path from 'node:path';
import type { Architecture } from '../emulator';
import { type Linker, buildWorkload } from './freestanding';

export const CLI = path.join(__dirname, '..', 'dist', 'cli.js');

/** Source file and optimisation level, by name. */
export const WORKLOADS: Record<string, readonly [string, string]> = {
  calls: ['calls.c', '-O2'],
  indirect: ['indirect.c', '-O2'],
  dispatch: ['dispatch.c', '-O2'],
  chase: ['chase.c', '-O2'],
  strings: ['strings.c', '-O2'],
  floats: ['floats.c', '-O2'],
  vectors: ['vectors.c', '-O2'],
  lukewarm: ['lukewarm.c', '-O2'],
  sorting: ['sorting.c', '-O2'],
  unoptimised: ['sorting.c', '-O0'],
};

export interface Timings {
  readonly native: number;
  readonly qemu: number;
  readonly kernite: number;
}

/** Wall-clock seconds of whole processes. Throws unless all three print the same checksum. */
export function measure(name: string, arch: Architecture, size: number, folder: string): Timings {
  const [file, level] = WORKLOADS[name];
  const source = path.join(__dirname, 'workloads', file);
  const build = (target: Architecture): Linker =>
    buildWorkload(source, target, [level, `-DSIZE=${size}`], folder);
  const guest = build(arch);
  const host = process.arch === 'arm64' ? 'aarch64' : 'x86_64';

  const native = time((arch === host ? guest : build(host))('linux'), []);
  const qemu = time(`qemu-${arch}`, [guest('linux')]);
  const kernite = time(process.execPath, [CLI, 'run', guest('kernite')]);
  if (qemu.output !== native.output || kernite.output !== native.output) {
    const outputs = [native, qemu, kernite].map(({ output }) => output).join(', ');
    throw new Error(
      `${name} on ${arch}: the native, QEMU and Kernite checksums differ: ${outputs}`,
    );
  }
  return { native: native.seconds, qemu: qemu.seconds, kernite: kernite.seconds };
}

function time(command: string, args: string[]): { seconds: number; output: string } {
  const started = performance.now();
  const { error, status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8' });
  if (error) throw new Error(`cannot run ${command} (QEMU is in qemu-user): ${error.message}`);
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${stderr}`);
  return { seconds: (performance.now() - started) / 1000, output: stdout.trim() };
}
