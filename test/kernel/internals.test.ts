/** Mechanisms that no guest can see directly. test/conformance/ has those that one can. */
import { describe, expect, it } from 'vitest';
import { Err, Label, ObjType, PAGE_SIZE, Sys } from '../../kernel/abi';
import { auditAll } from '../../kernel/check/auditor';
import { ancestryOf, systemMemory } from '../../kernel/inspect';
import { pair, RAM, Rig, RW, SELF_CSPACE, SELF_TCB, SELF_VSPACE } from './support/rig';

const HEAP = 0x1000_0000;

describe('the emergency reserve', () => {
  it('serves faults and no syscall, and is refilled first', () => {
    const rig = new Rig({ memoryMiB: 4 });
    const { kernel, init } = rig;
    const hog = rig.make(ObjType.MEMORY_OBJECT, 9);
    const other = rig.make(ObjType.MEMORY_OBJECT);
    rig.invoke(SELF_VSPACE, Label.VSPACE_MAP_DEMAND_RANGE, HEAP, 100, RW);
    rig.invoke(hog, Label.MO_COMMIT, 0, kernel.frames.freeCount - 1, 0);
    expect(systemMemory(kernel)).toMatchObject({ free: 0, emergency: 32 });
    expect(rig.tryInvoke(other, Label.MO_COMMIT, 0, 1, 0)).toBe(Err.OUT_OF_MEMORY);

    // One frame goes to a page table and one to a radix node.
    for (let page = 0; page < 30; page++) rig.store(init, HEAP + page * PAGE_SIZE, page);
    expect(systemMemory(kernel).emergency).toBe(0);
    const snapshot = rig.system.snapshot();
    rig.touch(init, HEAP + 30 * PAGE_SIZE);
    expect(init.fault).toMatchObject({ kind: 'vm', cause: 'outOfMemory' });

    rig.system.restore(snapshot);
    rig.invoke(hog, Label.MO_DECOMMIT, 0, 33);
    expect(systemMemory(kernel)).toMatchObject({ free: 1, emergency: 32 });
  });
});

describe('on several CPUs', () => {
  it('page tables are freed only once every busy CPU has ticked', () => {
    const rig = new Rig({ cpus: 3 });
    rig.spawn({ cpu: 1 });
    const tables = () => systemMemory(rig.kernel).pageTable;
    const before = tables();
    const vspace = rig.make(ObjType.VSPACE);
    rig.invoke(vspace, Label.VSPACE_MAP, rig.make(ObjType.FRAME), HEAP, RW);
    rig.invoke(SELF_CSPACE, Label.CNODE_DELETE, vspace);
    expect(tables()).toBe(before + 3);
    rig.advance(1);
    expect(tables()).toBe(before);
  });

  it('a shootdown goes only to CPUs in that address space, as a full flush from 8 pages on', () => {
    const rig = new Rig({ cpus: 4 });
    rig.spawn({ cpu: 1 });
    rig.spawn({ cpu: 2, vspace: rig.make(ObjType.VSPACE) });
    const mo = rig.make(ObjType.MEMORY_OBJECT, 4);
    rig.invoke(mo, Label.MO_COMMIT, 0, 16, RAM);
    rig.invoke(SELF_VSPACE, Label.VSPACE_MAP_MO, mo, HEAP, 0, pair(16, RW));
    rig.invoke(SELF_VSPACE, Label.VSPACE_UNMAP, HEAP, 7);
    expect(rig.system.stats()).toMatchObject({ pageShootdowns: 7, fullShootdowns: 0 });
    rig.invoke(SELF_VSPACE, Label.VSPACE_UNMAP, HEAP + 7 * PAGE_SIZE, 8);
    expect(rig.system.stats()).toMatchObject({ pageShootdowns: 7, fullShootdowns: 1 });
  });

  it('an IPI is sent to an idle CPU or for an earlier deadline, and not for a later one', () => {
    const rig = new Rig({ cpus: 2 });
    const ipis = [50, 60, 40].map(
      (deadline) => (rig.spawn({ cpu: 1, deadline }), rig.system.stats().rescheduleIpis),
    );
    expect(ipis).toEqual([1, 1, 2]);
  });

  it('a thread that loses its last cap lasts until it is off its CPU', () => {
    const rig = new Rig({ cpus: 2 });
    const { thread, tcb } = rig.spawn({ cpu: 1 });
    const existed: boolean[] = [];
    rig.system.observe({ threadSwitch: () => existed.push(rig.kernel.objects.has(thread.id)) });
    rig.invoke(SELF_CSPACE, Label.CNODE_DELETE, tcb);
    expect(existed).toEqual([true]);
    expect(rig.kernel.objects.has(thread.id)).toBe(false);
  });

  it('idle CPUs do not tick, and a sleeper wakes at the first tick after its time', () => {
    const rig = new Rig({ cpus: 64 });
    rig.sys(rig.init, Sys.NANOSLEEP, 5, 0);
    expect(rig.system.machine.cpus.map(({ deadline }) => deadline)).toEqual([
      5_001_000_000,
      ...new Array(63).fill(Infinity),
    ]);
    rig.advance(5001);
    expect([rig.init.state, rig.system.stats().ticks]).toEqual(['Running', 1]);
  });
});

describe('ASIDs', () => {
  it('tell address spaces apart on aarch64, also after they have run out', () => {
    const rig = new Rig({ arch: 'aarch64', cpus: 3 });
    rig.kernel.nextAsid = 0xffff;
    const threads = [1, 2].map(
      (cpu) => rig.spawn({ cpu, vspace: rig.make(ObjType.VSPACE) }).thread,
    );
    const spaces = [rig.init, ...threads].map(({ vspace }) => vspace!);
    expect(spaces.map(({ asid }) => asid)).toEqual([1, 2, 3]);
    expect(spaces.map(({ asidGeneration }) => asidGeneration)).toEqual([2, 2, 2]);
  });
});

describe('work that could grow with the square', () => {
  it('forking and exiting in a loop builds no chain of ancestors', () => {
    const rig = new Rig();
    const mo = rig.make(ObjType.MEMORY_OBJECT, 4);
    rig.invoke(SELF_VSPACE, Label.VSPACE_MAP_MO, mo, HEAP, 0, pair(16, RW));
    for (let round = 0; round < 40; round++) {
      const child = rig.make(ObjType.MEMORY_OBJECT);
      rig.invoke(mo, Label.MO_CLONE, child);
      rig.store(rig.init, HEAP + (round % 16) * PAGE_SIZE, round);
      rig.invoke(SELF_CSPACE, Label.CNODE_DELETE, child);
    }
    expect(ancestryOf(rig.object(mo, 'MemoryObject'))).toHaveLength(1);
  });

  it('children move up past many deleted ancestors without being touched each time', () => {
    const rig = new Rig();
    const holder = rig.make(ObjType.CNODE, 8);
    let from = RAM;
    const chain = Array.from(
      { length: 100 },
      () => (from = rig.make(ObjType.UNTYPED, 16, { from })),
    );
    const child = rig.cap(rig.make(ObjType.ENDPOINT, 0, { count: 500, from }));
    const brood = child.siblings;
    chain.forEach((slot, index) => rig.invoke(holder, Label.CNODE_MOVE, index, SELF_CSPACE, slot));
    rig.invoke(SELF_CSPACE, Label.CNODE_DELETE, holder);
    expect(child.parent).toBe(rig.cap(RAM));
    expect(child.siblings).toBe(brood);
    auditAll(rig.kernel);
  });
});

describe('the framebuffer console', () => {
  /** The top left character, at the size of its glyph. */
  function firstCharacter({ kernel: { ram, machine } }: Rig) {
    const { base, pitch } = machine.layout.framebuffer;
    const pixel = (x: number, y: number) =>
      ram.read32(base + 2 * y * pitch + 2 * x * 4) ? '#' : '.';
    return [0, 1, 2, 3, 4].map((y) => [0, 1, 2].map((x) => pixel(x, y)).join('')).join(' ');
  }

  it('draws debug output unless it is turned off, which does not stop the output', () => {
    const output: number[] = [];
    const rig = new Rig({ onOutput: (bytes) => output.push(...bytes) });
    rig.sys(rig.init, Sys.DEBUG_CONSOLE_CONTROL, 0);
    rig.sys(rig.init, Sys.DEBUG_PUTCHAR, 0x48);
    expect(firstCharacter(rig)).toBe('... ... ... ... ...');
    rig.sys(rig.init, Sys.DEBUG_CONSOLE_CONTROL, 1);
    rig.sys(rig.init, Sys.DEBUG_PUTCHAR, 0x4c);
    expect(firstCharacter(rig)).toBe('#.. #.. #.. #.. ###');
    expect(output).toEqual([0x48, 0x4c]);
  });

  it('takes any amount of text', () => {
    const rig = new Rig();
    for (let round = 0; round < 3; round++)
      rig.invoke(SELF_TCB, Label.TCB_DEBUG_LOG, 0x1000000, 4096);
    expect(rig.kernel.console.row).toBeLessThan(40);
  });
});
