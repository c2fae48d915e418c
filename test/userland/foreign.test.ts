import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeProject } from '../support/guest';
import { ARCHITECTURES, boot } from './boot';

const SOURCE = readFileSync(path.join(__dirname, 'guest', 'foreign.c'));
const PM_EXIT = '-DWAY_OUT=2';
const PIE = '-DBASE=0x210000 -fPIE -Wl,-pie,--image-base=0';

describe.each(ARCHITECTURES)('a program without the library, on %s', (arch) => {
  test.each([
    ['ends by PM_EXIT', `${PM_EXIT} -DBASE=0x400000`, 42],
    ['ends by Shutdown', '-DWAY_OUT=20 -DBASE=0x400000', 43],
    ['ends by ThreadExit', '-DWAY_OUT=28 -DBASE=0x400000', 0],
    ['is linked at 0x200000', `${PM_EXIT} -DBASE=0x200000 -Wl,--image-base=0x200000`, 42],
    ['is a static PIE', `${PM_EXIT} ${PIE}`, 42],
    ['has packed relocations', `${PM_EXIT} ${PIE},--pack-dyn-relocs=relr`, 42],
    ['has segments that share file pages', `${PM_EXIT} ${PIE},-znoseparate-code`, 42],
  ])('%s', async (_title, flags, status) => {
    const service = `[Service]\nName=foreign\nArgs=x\n[Build]\nFlags=${flags}\n`;
    const project = writeProject({ 'foreign.c': SOURCE, 'foreign.service': service });
    expect(await boot(project, { arch })).toMatchObject({
      status,
      output: 'relocated too\n',
      log: '',
    });
  });
});
