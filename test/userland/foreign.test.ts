import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeProject } from '../support/guest';
import { ARCHITECTURES, boot } from './boot';

const SOURCE = readFileSync(path.join(__dirname, 'guest', 'foreign.c'));
const BY_PM_EXIT = '-DWAY_OUT=2';
const PIE = '-DBASE=0x210000 -fPIE -Wl,-pie,--image-base=0';

/** A project with a build of guest/foreign.c for each set of flags. */
function project(builds: Record<string, string>) {
  const services = Object.entries(builds).map(([name, flags]) => [
    `${name}.service`,
    `[Service]\nName=${name}\nArgs=x\n[Build]\nFlags=${flags}\n`,
  ]);
  return writeProject({ 'foreign.c': SOURCE, ...Object.fromEntries(services) });
}

describe.each(ARCHITECTURES)('programs without the library, on %s', (arch) => {
  test('run wherever they are linked, and end by PM_EXIT or ThreadExit', async () => {
    const builds = {
      plain: `${BY_PM_EXIT} -DBASE=0x400000`,
      'thread-exit': '-DWAY_OUT=28 -DBASE=0x400000',
      low: `${BY_PM_EXIT} -DBASE=0x200000 -Wl,--image-base=0x200000`,
      pie: `${BY_PM_EXIT} ${PIE}`,
      'packed-relocations': `${BY_PM_EXIT} ${PIE},--pack-dyn-relocs=relr`,
      'shared-file-pages': `${BY_PM_EXIT} ${PIE},-znoseparate-code`,
    };
    const run = await boot(project(builds), { arch, cpus: 1 });
    expect(run).toMatchObject({ status: 42, output: 'relocated too\n'.repeat(6), log: '' });
  });

  test('may shut the machine down', async () => {
    const run = await boot(project({ plain: '-DWAY_OUT=20 -DBASE=0x400000' }), { arch });
    expect(run).toMatchObject({ status: 43, output: 'relocated too\n', log: '' });
  });
});
