import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { writeProject } from '../../support/guest';

/** A value as GDB sees it. record.py says which fields each kind has. */
export interface GdbValue {
  missing?: boolean;
  text?: string;
  float?: string;
  size?: number;
  pointer?: string;
  suffix?: string;
  children?: Record<string, GdbValue>;
}

export interface GdbStop {
  frames: { name: string; file: string; line: number; variables: Record<string, GdbValue> }[];
  globals: Record<string, GdbValue>;
  /** By DWARF number. */
  registers: string[];
  tlsBase: number;
  memory: { start: number; hex: string }[];
}

export interface Recording {
  bias: number;
  stops: Record<string, GdbStop[]>;
}

/**
 * Runs a Linux program under GDB, and goes through each of the functions in turn by repeating the
 * command `step`. If that is `continue`, `breakAt` says where to stop.
 */
export function recordWithGdb(
  executable: string,
  functions: string[],
  { step = 'step', withValues = true, breakAt = '' } = {},
): Recording {
  const output = path.join(writeProject(), 'recording.json');
  const settings = [
    'debuginfod enabled off',
    'debug-file-directory',
    'startup-with-shell off',
    'backtrace past-main',
    'language c',
  ];
  const commands = settings.flatMap((setting) => ['-iex', `set ${setting}`]);
  const { stderr, error } = spawnSync(
    'gdb',
    ['-nx', '-batch', ...commands, '-x', `${__dirname}/record.py`, executable],
    {
      env: {
        ...process.env,
        LC_ALL: 'C.UTF-8',
        RECORD: JSON.stringify({ functions, output, step, withValues, breakAt }),
      },
      stdio: ['ignore', 'ignore', 'pipe'],
    },
  );
  if (!existsSync(output)) throw new Error(`GDB failed: ${error ?? stderr}`);
  return JSON.parse(readFileSync(output, 'utf8'));
}
