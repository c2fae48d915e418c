import { spawn } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { BuildError, errorAt } from './diagnostic';
import { describeFileError } from './files';

export interface ProcessOptions {
  cwd: string;
  signal?: AbortSignal;
  env?: NodeJS.ProcessEnv;
  shell?: boolean;
}

export interface ProcessResult {
  succeeded: boolean;
  /** Standard output and standard error, as they came. */
  output: string;
}

let freeCores = availableParallelism();
const waiting: (() => void)[] = [];

/** Runs a tool to its end. No more run at once than the host has cores. */
export async function runProcess(
  command: string,
  args: string[],
  options: ProcessOptions,
): Promise<ProcessResult> {
  if (freeCores > 0) freeCores--;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    options.signal?.throwIfAborted();
    return await spawnAndCollect(command, args, options);
  } finally {
    const next = waiting.shift();
    if (next) next();
    else freeCores++;
  }
}

function spawnAndCollect(
  command: string,
  args: string[],
  options: ProcessOptions,
): Promise<ProcessResult> {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, {
      ...options,
      stdio: ['ignore', 'pipe', 'pipe'],
      windowsHide: true,
    });
    const chunks: Buffer[] = [];
    child.stdout.on('data', (chunk: Buffer) => chunks.push(chunk));
    child.stderr.on('data', (chunk: Buffer) => chunks.push(chunk));
    child.on('error', (error) => {
      const problem = errorAt({}, `cannot start ${command}: ${describeFileError(error)}`);
      reject(options.signal?.aborted ? error : new BuildError([problem]));
    });
    child.on('close', (status) => {
      resolve({ succeeded: status === 0, output: Buffer.concat(chunks).toString() });
    });
  });
}
