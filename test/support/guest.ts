import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { type BuildOptions, buildProgram } from '../../toolchain';

export const ROOT = path.resolve(__dirname, '../..');
export const CLI = path.join(ROOT, 'dist', 'cli.js');

/** Writes files, by relative path, into a new folder that goes when the tests end. */
export function writeProject(files: Record<string, string | Uint8Array> = {}) {
  const folder = realpathSync(mkdtempSync(path.join(os.tmpdir(), 'kernite-test-')));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), contents);
  }
  return folder;
}

/** Writes C text to a file and returns its path. */
export function writeC(source: string, name = 'main.c') {
  return path.join(writeProject({ [name]: source }), name);
}

/** Builds C text as a lone program. Its own ELF is `images[0]`. */
export function buildC(source: string, options: Omit<BuildOptions, 'program'> = {}) {
  return buildProgram({ ...options, program: writeC(source) });
}

/** Runs the built `kernite` command. */
export function kernite(args: string[], { input = '', cwd = ROOT, env = {} } = {}) {
  return new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve) => {
    const child = spawn(process.execPath, [CLI, ...args], { cwd, env: { ...process.env, ...env } });
    const result = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (text) => (result.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (result.stderr += text));
    // The guest may shut down before it has read all of its input.
    child.stdin.on('error', () => {}).end(input);
    child.on('close', (status) => resolve({ status, ...result }));
  });
}

/** Runs C text with `kernite run`. A guest that hangs is ended after two minutes. */
export function runC(source: string, flags: string[] = [], input = '') {
  return kernite(['run', writeC(source), '--timeout', '120', ...flags], { input });
}
