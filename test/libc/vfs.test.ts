import { expect, test } from 'vitest';
import { ARCHITECTURES, boot } from './session';

test.each(ARCHITECTURES)('on %s vfs keeps its protocol and survives bad clients', async (arch) => {
  const { run } = await boot('guest/vfs-protocol.c', { arch });
  expect(run()).toEqual({ stdout: 'done\n', status: 0 });
});
