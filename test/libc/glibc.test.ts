import { readdirSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { kernite } from '../support/guest';
import { ARCHITECTURES, programPath, runNatively } from './native';

const programs = readdirSync(path.dirname(programPath('any')))
  .filter((file) => file.endsWith('.c'))
  .map((file) => path.basename(file, '.c'));

describe.each(programs)('%s.c', (name) => {
  let expected: ReturnType<typeof runNatively> | undefined;

  test.each(ARCHITECTURES)('prints on %s what it prints with glibc', async (arch) => {
    expected ??= runNatively(programPath(name));
    const { stdout, status, stderr } = await kernite([
      'run',
      programPath(name),
      '--arch',
      arch,
      '--timeout',
      '120',
    ]);
    expect(expected.stdout).not.toBe('');
    expect({ stdout, status }, stderr).toEqual(expected);
  });
});
