/** The same C runs on Linux under GDB, and on Kernite under this debugger, driven through DAP. */

import type { DebugProtocol } from '@vscode/debugprotocol';
import { expect, test } from 'vitest';
import { debug, type TestSession } from '../debugger/session';
import { writeProject } from '../support/guest';
import { Comparison } from './support/compare';
import { rowsOf } from './support/dap';
import { recordWithGdb, type GdbStop } from './support/gdb';
import { buildForLinux, combinedSources, mainOf, PROGRAM_NAMES } from './support/linux';

const MAINS = PROGRAM_NAMES.map(mainOf);
const buildWith = (flags: string[]) =>
  buildForLinux(combinedSources(), { compiler: 'clang', flags });
const unoptimised = buildWith([]);
const optimised = buildWith(['-O2', '-fno-pic', '-fhosted', '-fno-omit-frame-pointer']);

const projectOf = (programs: string[]) =>
  writeProject({
    ...combinedSources(programs),
    // Plain `char` is signed on x86-64, where GDB runs, and unsigned on aarch64.
    'programs.service': '[Service]\nName=programs\nType=simple\n[Build]\nFlags=-fsigned-char\n',
  });

const project = projectOf(PROGRAM_NAMES);

const breakIn = (names: string[]) => (session: TestSession) =>
  session.request('setFunctionBreakpoints', { breakpoints: names.map((name) => ({ name })) });

const placeOf = ({ name, source, line }: DebugProtocol.StackFrame) =>
  `${name} ${source?.name}:${line}`;
const gdbPlaceOf = ({ name, file, line }: GdbStop['frames'][number]) => `${name} ${file}:${line}`;

async function framesAboveMain(session: TestSession) {
  const frames = await session.frames();
  return frames.slice(
    0,
    frames.findIndex(({ name }) => name === 'main'),
  );
}

async function compareScope(
  session: TestSession,
  comparison: Comparison,
  frame: DebugProtocol.StackFrame,
  scope: string,
  expected: GdbStop['globals'],
) {
  if (Object.keys(expected).length === 0) return;
  const rows = await rowsOf(session, await session.scopeReference(scope, frame.id));
  await comparison.rows(placeOf(frame), rows, expected);
}

const stackOf = ({ frames }: GdbStop) => frames.map(gdbPlaceOf).join(' < ');

async function compareValues(
  session: TestSession,
  comparison: Comparison,
  frames: DebugProtocol.StackFrame[],
  stop: GdbStop,
) {
  for (const [index, frame] of frames.entries()) {
    await compareScope(session, comparison, frame, 'Locals', stop.frames[index].variables);
  }
  await compareScope(session, comparison, frames[0], 'Globals', stop.globals);
}

test.each([
  ['stepIn', 'step', 4000],
  ['next', 'next', 1000],
])(`%s stops where GDB's %s does, with its frames and values`, async (request, step, values) => {
  const { stops } = recordWithGdb(unoptimised, MAINS, { step });
  const session = await debug(project, { configure: breakIn(MAINS) });
  const comparison = new Comparison({ sameAddresses: false, mayBeOptimisedOut: false });
  for (const main of MAINS) {
    for (const stop of stops[main]) {
      const frames = await framesAboveMain(session);
      expect(frames.map(placeOf).join(' < ')).toBe(stackOf(stop));
      await compareValues(session, comparison, frames, stop);
      await session.run(request);
    }
    expect(await framesAboveMain(session)).toEqual([]);
    await session.run('continue');
  }
  expect(comparison.differences).toEqual([]);
  expect(comparison.agreed).toBeGreaterThan(values);
  expect(session.where).toBe('exited 0');
});

// GDB runs x86-64 code, and other code has other lines to stop at. The calls are the same.
test.each([
  { arch: 'x86_64', optimize: true },
  { arch: 'aarch64', optimize: false },
])('each call of observe() has the frames and values of GDB: %j', async (settings) => {
  const executable = settings.optimize ? optimised : unoptimised;
  const { stops } = recordWithGdb(executable, ['main'], { step: 'continue', breakAt: 'observe' });
  const session = await debug(project, { ...settings, configure: breakIn(['observe']) });
  const comparison = new Comparison({ sameAddresses: false, mayBeOptimisedOut: settings.optimize });
  for (const stop of stops.main.slice(1)) {
    const frames = await framesAboveMain(session);
    expect(frames.map(placeOf)).toEqual(stop.frames.slice(0, -1).map(gdbPlaceOf));
    await compareValues(session, comparison, frames, stop);
    await session.run('continue');
  }
  expect(comparison.differences).toEqual([]);
  expect(comparison.agreed).toBeGreaterThan(300);
  expect(session.where).toBe('exited 0');
});

test('optimised aarch64 code unwinds to main from every instruction', async () => {
  const programs = ['inlining', 'recursion', 'vla'];
  const mains = programs.map(mainOf);
  const session = await debug(projectOf(programs), {
    arch: 'aarch64',
    optimize: true,
    configure: breakIn(mains),
  });
  const seen = new Set<string>();
  for (const main of mains) {
    for (let stack; (stack = await session.stack())[0] !== 'main';) {
      expect(stack.at(-1)).toBe('main');
      // Only the tail call at the end of vla.c takes the place of a program's main.
      expect([main, 'last']).toContain(stack.at(-2));
      stack.forEach((name) => seen.add(name));
      await session.run('stepIn', { granularity: 'instruction' });
    }
    await session.run('continue');
  }
  expect([...seen]).toEqual(expect.arrayContaining(['clamp', 'fibonacci', 'last', ...mains]));
  expect(session.where).toBe('exited 0');
});
