import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { debug } from '../debugger/session';
import { kernite, ROOT, writeProject } from '../support/guest';

/** The reader's folder at each output that the tutorial shows. A file follows its name in bold. */
function readStages() {
  const text = readFileSync(path.join(ROOT, 'docs/tutorial.md'), 'utf8');
  const files: Record<string, string> = {};
  const stages = [];
  for (const [, name, body] of text.matchAll(/(?:\*\*`(\S+)`\*\*\n\n)?```\w+\n(.*?)```/gs)) {
    if (name) files[name] = body;
    else stages.push({ files: { ...files }, output: body });
  }
  return stages;
}

const [alone, buggy, finished] = readStages();

test('the first program prints what the tutorial shows', async () => {
  expect(await kernite(['run', writeProject(alone.files)])).toMatchObject({
    stdout: alone.output,
    status: 0,
  });
});

test('the debugger does what the tutorial says', async () => {
  const session = await debug(writeProject(buggy.files), {
    breakAt: ['trona_request(bank, &msg)'],
  });
  expect(await session.run('stepIn')).toContain('bank handle');

  await session.breakAt('return 0');
  expect(await session.run('continue')).toBe('breakpoint customer main: return 0;');
  expect(session.output()).toBe(buggy.output);

  await session.breakAt('balance -= amount');
  expect(await session.run('reverseContinue')).toBe('breakpoint bank handle: balance -= amount;');
  expect([await session.evaluate('balance'), await session.evaluate('amount')]).toEqual([
    '70',
    '80',
  ]);
  await session.run('next');
  expect(await session.evaluate('balance')).toContain('18446744073709551606');
  await session.run('stepBack');
  expect(await session.evaluate('balance')).toBe('70');
});

test('the finished project passes its own test', async () => {
  const folder = writeProject({ ...finished.files, 'expected.txt': finished.output });
  const { stdout } = await kernite(['test', folder, '--arch', 'aarch64']);
  expect(stdout).toContain('1 passed, 0 failed');
});
