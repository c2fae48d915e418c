import { mkdirSync, renameSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { buildProgram } from '../../toolchain';
import { writeC, writeProject } from '../support/guest';
import { debug, debugC, TestSession } from './session';

const LOOP = `
int total;
void reset(void) {
    total = -1;
}
void add(int amount) {
    total += amount;
}
int main(void) {
    // count to five

    for (int i = 1; i <= 5; i++)
        add(i);
    return total;
}
// the end`;

async function amountsAtStops(session: TestSession) {
  const amounts = [];
  for (; !session.where.startsWith('exited'); await session.run('continue')) {
    amounts.push(Number(await session.evaluate('amount')));
  }
  return amounts;
}

test.each([
  [{}, [1, 2, 3, 4, 5]],
  [{ condition: 'amount % 2 == 0' }, [2, 4]],
  [{ hitCondition: '3' }, [3]],
  [{ hitCondition: '>= 4' }, [4, 5]],
  [{ hitCondition: '%2', condition: 'amount > 1' }, [3, 5]],
])('a line breakpoint with %j stops for %j', async (rule, amounts) => {
  const session = await debugC(LOOP, { breakAt: [{ at: 'total +=', ...rule }] });
  expect(await amountsAtStops(session)).toEqual(amounts);
});

test('a log point prints, and does not stop', async () => {
  const logMessage = '{amount} after {total}, {nonsense}';
  const session = await debugC(LOOP, {
    breakAt: [{ at: 'total +=', logMessage, hitCondition: '>3' }],
  });
  expect(session.where).toBe('exited 15');
  expect(session.output('console')).toMatch(/^4 after 6, <.*nonsense.*>\n5 after 10, </m);
});

test('a condition that cannot be evaluated stops, and says why', async () => {
  const session = await debugC(LOOP, { breakAt: [{ at: 'total +=', condition: 'missing > 1' }] });
  expect(session.where).toBe('breakpoint init add: total += amount;');
  expect(session.output('console')).toContain('the condition "missing > 1" failed');
});

test('a breakpoint says where it moved, or why it cannot be set', async () => {
  const session = await debugC(LOOP, { stopOnEntry: true });
  const results = await session.breakAt(
    '// count',
    '// the end',
    { at: 'add(i)', condition: 'i ==' },
    { at: 'return', hitCondition: 'often' },
  );
  expect(results).toMatchObject([
    { verified: true, line: 12, message: expect.stringContaining('Moved to line 12') },
    { verified: false, message: expect.stringContaining('No code comes from this line') },
    { verified: false, message: expect.stringContaining('The condition is not C') },
    { verified: false, message: expect.stringContaining('is not a hit count') },
  ]);
  const source = { path: session.locate('main').path };
  expect(await session.request('breakpointLocations', { source, line: 10, endLine: 13 })).toEqual({
    breakpoints: [{ line: 12 }, { line: 13 }],
  });
});

test('setting another breakpoint keeps the hit count of the first', async () => {
  const counted = { at: 'total +=', hitCondition: '%2' };
  const session = await debugC(LOOP, { breakAt: [counted, { at: 'add(i)', condition: 'i == 2' }] });
  const [{ id }] = await session.breakAt(counted);
  await session.run('continue');
  expect(session.stopped.hitBreakpointIds).toEqual([id]);
  expect(await amountsAtStops(session)).toEqual([2, 4]);
});

test('function and instruction breakpoints', async () => {
  const breakpoints = [{ name: 'add', condition: 'amount == 4' }, { name: 'absent' }];
  const session = await debugC(LOOP, { stopOnEntry: true });
  expect(await session.request('setFunctionBreakpoints', { breakpoints })).toMatchObject({
    breakpoints: [{ verified: true, line: 7 }, { verified: false }],
  });
  expect(await session.run('continue')).toBe('function breakpoint init add: total += amount;');

  const instructionReference = (await session.frames())[1].instructionPointerReference;
  await session.request('setInstructionBreakpoints', { breakpoints: [{ instructionReference }] });
  expect(await session.run('continue')).toMatch(/^instruction breakpoint init main/);
  expect((await session.frames())[0].instructionPointerReference).toBe(instructionReference);
  expect(await session.evaluate('total')).toBe('10');
});

test('a breakpoint can be set while the program runs', async () => {
  const source = 'int main(void) {\n for (volatile long i = 0;;)\n i++;\n}';
  const session = await debugC(source, { running: true });
  await session.event('thread');
  await session.breakAt('i++');
  expect(await session.nextStop()).toBe('breakpoint init main: i++;');
});

test('frames come back in the spelling of a path through a symbolic link', async () => {
  const root = writeProject({ 'real/main.c': LOOP });
  symlinkSync(path.join(root, 'real'), path.join(root, 'link'), 'junction');
  const source = { path: path.join(root, 'link', 'main.c') };
  const session = await debug(path.join(root, 'real', 'main.c'), {
    init: true,
    configure: (session) =>
      session.request('setBreakpoints', { source, breakpoints: [{ line: 7 }] }),
  });
  expect((await session.frames()).map((frame) => frame.source?.path)).toEqual([
    source.path,
    source.path,
  ]);
});

test('sourceMap finds the sources of an ELF that was built elsewhere', async () => {
  const built = writeC(LOOP);
  const { images } = await buildProgram({ program: built });
  const folder = writeProject({ 'prog.elf': images[0].bytes });
  mkdirSync(path.join(folder, 'src'));
  const source = { path: path.join(folder, 'src', 'main.c') };
  renameSync(built, source.path);
  const session = await debug(path.join(folder, 'prog.elf'), {
    init: true,
    sourceMap: { [path.dirname(built)]: path.dirname(source.path) },
    configure: (session) =>
      session.request('setBreakpoints', { source, breakpoints: [{ line: 7 }] }),
  });
  expect(session.where).toBe('breakpoint init add: total += amount;');
});
