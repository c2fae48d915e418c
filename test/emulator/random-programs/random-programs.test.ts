import { readdirSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { ARCHITECTURES } from '../../../emulator';
import { writeProject } from '../../support/guest';
import { LEVELS, guestChecksums, nativeChecksum } from './run';

const programs = readdirSync(__dirname).filter((name) => name.endsWith('.c'));

describe.each(ARCHITECTURES)('on %s', (arch) => {
  it.each(programs.map((name, index) => [name, LEVELS[index % LEVELS.length]]))(
    '%s at %s prints the native checksum in both tiers',
    (name, level) => {
      const [source, folder] = [path.join(__dirname, name), writeProject()];
      const expected = nativeChecksum(source, folder);
      expect(expected).toMatch(/^[0-9a-f]{16}\n$/);
      expect(guestChecksums(source, arch, level, folder)).toEqual([expected, expected]);
    },
  );
});
