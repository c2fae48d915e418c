import { readdirSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { runNatively } from './native';
import { ARCHITECTURES, boot } from './session';

const FOLDER = path.join(__dirname, 'programs');

describe.each(readdirSync(FOLDER).filter((file) => file.endsWith('.c')))('%s', (name) => {
  const source = path.join(FOLDER, name);
  let expected: ReturnType<typeof runNatively> | undefined;

  test.each(ARCHITECTURES)('prints on %s what it prints with glibc', async (arch) => {
    expected ??= runNatively(source);
    expect(expected.stdout).not.toBe('');
    expect((await boot(source, { arch })).run()).toEqual(expected);
  });
});
