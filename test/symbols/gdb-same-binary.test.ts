/** GDB runs an optimised Linux build. At each stop we read the same file, registers and memory. */

import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { Program, unwind } from '../../debug-adapter/symbols';
import { globalsOf, localsOf } from '../../debug-adapter/values';
import { Comparison, rowOf } from './support/compare';
import { recordWithGdb } from './support/gdb';
import {
  buildForLinux,
  combinedSources,
  mainOf,
  PROGRAM_NAMES,
  type LinuxBuild,
} from './support/linux';
import { targetOf } from './support/snapshot';

const BUILDS: LinuxBuild[] = [
  { compiler: 'gcc', flags: ['-O2', '-gdwarf-4'] },
  {
    compiler: 'gcc',
    flags: ['-O2', '-gdwarf-5', '-fpie', '-gz', '-fno-asynchronous-unwind-tables'],
    linkFlags: ['-pie', '-gz'],
  },
  { compiler: 'clang', flags: ['-O2', '-gdwarf-4', '-gdwarf64'] },
];

test.each(BUILDS)('frames and values are those of GDB: $compiler $flags', async (build) => {
  const executable = buildForLinux(combinedSources(), build);
  const elf = readFileSync(executable);
  // By instruction, optimised code is also seen in its prologues, epilogues and half-done lines.
  const step = 'stepi 3';
  const { bias, stops } = recordWithGdb(executable, PROGRAM_NAMES.map(mainOf), { step });
  const program = new Program(elf, bias);
  const comparison = new Comparison({ sameAddresses: true, mayBeOptimisedOut: false });

  for (const stop of Object.values(stops).flat()) {
    const all = unwind(program, targetOf(elf, stop, bias));
    // GDB hides an inlined call until it has stepped into it, so the stacks align at the bottom.
    const depth = all.findIndex((frame) => frame.name === stop.frames.at(-1)?.name) + 1;
    const frames = all.slice(Math.max(depth - stop.frames.length, 0), depth);
    const places = frames.map(
      ({ name, source }) => `${name} ${path.basename(source?.file ?? '')}:${source?.line}`,
    );
    const expected = stop.frames.map(({ name, file, line }) => `${name} ${file}:${line}`);
    if (String(places) !== String(expected)) {
      comparison.differences.push(`at ${places}, but GDB is at ${expected}`);
      continue;
    }
    for (const [index, frame] of frames.entries()) {
      // In outer frames GDB shows registers that the calls since have overwritten. We do not.
      comparison.rules.mayBeOptimisedOut = frame.cfa !== all[0].cfa;
      await comparison.rows(
        places[index],
        localsOf(frame).map(rowOf),
        stop.frames[index].variables,
      );
    }
    await comparison.rows(places[0], globalsOf(frames[0]).map(rowOf), stop.globals);
  }
  expect([...new Set(comparison.differences)]).toEqual([]);
  expect(comparison.agreed).toBeGreaterThan(2000);
  expect(program.problems).toEqual([]);
});
