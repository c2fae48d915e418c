import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { System, type KernelObserver, type SystemOptions } from '../../kernel';
import { ObjType } from '../../kernel/abi';
import * as inspect from '../../kernel/inspect';
import { buildProgram } from '../../toolchain';
import { ROOT } from '../support/guest';
import { Fuzzer } from './support/fuzzer';
import { Rig } from './support/rig';

describe('a whole system', () => {
  let initrd: Uint8Array;
  let unbroken: ReturnType<typeof finish>;

  function boot(options: Partial<SystemOptions> = {}) {
    const output: number[] = [];
    const onOutput = (bytes: Uint8Array) => void output.push(...bytes);
    return {
      output,
      system: new System({
        arch: 'x86_64',
        cpus: 3,
        memoryMiB: 64,
        seed: 7,
        initrd,
        onOutput,
        ...options,
      }),
    };
  }

  function finish({ system, output }: ReturnType<typeof boot>) {
    const stop = system.run();
    return {
      stop,
      output: Buffer.from(output).toString(),
      hash: system.hash(),
      instant: system.machine.instant,
    };
  }

  beforeAll(async () => {
    ({ initrd } = await buildProgram({ program: path.join(ROOT, 'samples/echo') }));
    unbroken = finish(boot());
    expect(unbroken.stop).toEqual({ reason: 'shutdown', status: 0 });
    expect(unbroken.output).toContain('MICROKERNEL');
  });

  it('ends as an unbroken run does, from any snapshot and in any order', () => {
    const run = boot();
    const marks = [0, 0.3, 0.6, 0.9, 0.99].map((share) => {
      run.system.run({ instant: Math.floor(share * unbroken.instant) });
      return { snapshot: run.system.snapshot(), hash: run.system.hash(), output: [...run.output] };
    });
    expect(new Set(marks.map(({ hash }) => hash)).size).toBe(marks.length);
    for (const index of [3, 0, 4, 1, 2, 2]) {
      run.system.restore(marks[index].snapshot);
      run.output.splice(0, Infinity, ...marks[index].output);
      expect(run.system.hash()).toBe(marks[index].hash);
      expect(finish(run)).toEqual(unbroken);
    }
  });

  it('runs the same while it is audited, observed, stopped and inspected', () => {
    const run = boot({ check: true });
    const { system } = run;
    const { kernel } = system;
    let messages = 0;
    const observer: KernelObserver = {
      ipc: () => ++messages % 25 === 0 && system.requestStop(),
      syscallEnd() {},
      slotChange() {},
    };
    system.observe(observer);
    let stops = 0;
    for (; system.run().reason === 'requested'; stops++) {
      inspect.frameRuns(kernel);
      for (const thread of inspect.objectsOfType(kernel, 'TCB')) {
        inspect.waitOf(thread);
        inspect.resolveCap(thread, 2n);
        if (!thread.vspace) continue;
        inspect.spaceStatistics(kernel, thread.vspace);
        for (const { start } of thread.vspace.areas.all())
          inspect.readVirtual(kernel, thread.vspace, start, 8);
      }
    }
    expect(stops).toBeGreaterThan(2);
    expect(finish(run)).toEqual(unbroken);
  });

  it('prints the same without the fastpath, only later', () => {
    const [fast, slow] = [true, false].map((fastpath) => boot({ cpus: 1, fastpath }));
    expect(finish(slow).output).toBe(finish(fast).output);
    expect(slow.system.stats().fastpathHits).toBe(0);
    expect(slow.system.stats().timeNs).toBeGreaterThan(fast.system.stats().timeNs);
  });
});

it('restores everything that random syscalls can change', () => {
  const fuzzer = new Fuzzer('x86_64', 2);
  const hashes = [1, 2, 3, 1, 2, 3].map((seed) => {
    fuzzer.episode(seed, 400);
    return fuzzer.rig.system.hash();
  });
  expect(hashes.slice(3)).toEqual(hashes.slice(0, 3));
  expect(new Set(hashes).size).toBe(3);
});

it('shares what has not changed with the snapshot before', () => {
  const rig = new Rig();
  rig.make(ObjType.TCB, 0, { count: 200 });
  const first = rig.system.snapshot().kernel;
  rig.make(ObjType.ENDPOINT);
  expect(rig.system.snapshot().kernel.bytes).toBeLessThan(first.bytes / 3);
});
