/** The same C runs on Linux under GDB, and on Kernite under this debugger, driven through DAP. */

import type { DebugProtocol } from '@vscode/debugprotocol';
import { describe, expect, test } from 'vitest';
import { debug, type TestSession } from '../debugger/session';
import { writeProject } from '../support/guest';
import { Comparison } from './support/compare';
import { rowsOf } from './support/dap';
import { recordWithGdb, type GdbStop } from './support/gdb';
import { buildForLinux, combinedSources, mainOf, PROGRAM_NAMES } from './support/linux';

const MAINS = PROGRAM_NAMES.map(mainOf);
const { stops } = recordWithGdb(
  buildForLinux(combinedSources(), { compiler: 'clang', flags: [] }),
  MAINS,
);

const project = writeProject({
  ...combinedSources(),
  // Plain `char` is signed on x86-64, where GDB runs, and unsigned on aarch64.
  'programs.service': '[Service]\nName=programs\nType=simple\n[Build]\nFlags=-fsigned-char\n',
});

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

describe.each(['x86_64'])('%s', (arch) => {
  test(`Step Into stops where GDB does, with its frames and values, in ${MAINS.length} programs`, async () => {
    const session = await debug(project, { arch, configure: breakIn(MAINS) });
    const comparison = new Comparison({ sameAddresses: false, mayBeOptimisedOut: false });
    for (const main of MAINS) {
      const stacks = [];
      for (let frames; (frames = await framesAboveMain(session)).length > 0;) {
        const stop = stops[main][stacks.push(frames.map(placeOf).join(' < ')) - 1];
        for (const [index, frame] of frames.entries()) {
          await compareScope(
            session,
            comparison,
            frame,
            'Locals',
            stop?.frames[index]?.variables ?? {},
          );
        }
        await compareScope(session, comparison, frames[0], 'Globals', stop?.globals ?? {});
        await session.run('stepIn');
      }
      expect
        .soft(stacks)
        .toEqual(stops[main].map(({ frames }) => frames.map(gdbPlaceOf).join(' < ')));
      await session.run('continue');
    }
    expect(comparison.differences.slice(0, 20)).toEqual([]);
    expect(comparison.agreed).toBeGreaterThan(4000);
    expect(session.where).toBe('exited 0');
  });
});

test('optimised code shows the frames of GDB, and its values or none', async () => {
  const executable = buildForLinux(combinedSources(), {
    compiler: 'clang',
    flags: ['-O2', '-fno-pic', '-fhosted', '-fno-omit-frame-pointer'],
  });
  const [, ...calls] = recordWithGdb(executable, ['main'], { step: 'continue', breakAt: 'observe' })
    .stops.main;
  const session = await debug(project, { optimize: true, configure: breakIn(['observe']) });
  const comparison = new Comparison({ sameAddresses: false, mayBeOptimisedOut: true });
  for (const stop of calls) {
    const frames = await framesAboveMain(session);
    expect(frames.map(placeOf)).toEqual(stop.frames.slice(0, -1).map(gdbPlaceOf));
    for (const [index, frame] of frames.entries()) {
      await compareScope(session, comparison, frame, 'Locals', stop.frames[index].variables);
    }
    await session.run('continue');
  }
  expect(comparison.differences).toEqual([]);
  expect(comparison.agreed).toBeGreaterThan(300);
  expect(session.where).toBe('exited 0');
});
