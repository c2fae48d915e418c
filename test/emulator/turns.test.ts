import { describe, expect, it } from 'vitest';
import type { Cpu, MachineOptions, Supervisor } from '../../emulator';
import { HEAP, TEXT, boot } from './support/assemble';
import { BareMachine } from './support/bare-machine';
import { Random } from './support/random';

/** Adds one to a shared word, without a lock, 20,000 times. */
const RACE = 'mov ecx, 20000; 1: mov eax, [rdi]; inc eax; mov [rdi], eax; loop 1b; syscall';
const halt = (cpu: Cpu) => void (cpu.idle = true);

function onAll(
  source: string,
  options: Partial<MachineOptions>,
  handlers: Partial<Supervisor> = {},
) {
  const machine = boot(source, { cpus: 3, ...options }, { syscall: halt, ...handlers });
  for (const cpu of machine.cpus) machine.start(TEXT, { rdi: HEAP }, cpu);
  return machine;
}

function total(source: string, seed: number) {
  const machine = onAll(source, { seed });
  expect(machine.run().reason).toBe('idle');
  return Buffer.from(machine.peek(HEAP, 4)).readInt32LE();
}

it('interleaves CPUs differently for each seed, and the same for the same seed', () => {
  const totals = [1, 2, 3, 1].map((seed) => total(RACE, seed));
  expect(new Set(totals).size).toBe(3);
  expect(totals[3]).toBe(totals[0]);
  expect(Math.max(...totals)).toBeLessThan(60_000);
});

it('keeps each instruction atomic', () => {
  expect(total('mov ecx, 20000; 1: lock inc dword ptr [rdi]; loop 1b; syscall', 5)).toBe(60_000);
});

it('runs CPUs side by side in virtual time', () => {
  const machine = onAll(RACE, {});
  machine.run();
  expect([machine.time, machine.instant]).toEqual([80_002, 3 * 80_002]);
});

it('never shows time going backwards across CPUs', () => {
  const readings: bigint[] = [];
  const machine = onAll(
    '1: mov ecx, 300; 2: loop 2b; rdtsc; syscall; jmp 1b',
    { seed: 0 },
    { syscall: (cpu) => readings.push(BigInt(machine.readClock(cpu))) },
  );
  machine.run({ time: 500_000 });
  expect(readings.length).toBeGreaterThan(1000);
  expect(readings).toEqual(readings.toSorted((a, b) => Number(a - b)));
});

it('skips idle time to each timer in order, but not past a limit', () => {
  const fired: number[][] = [];
  const machine = new BareMachine(
    { cpus: 2 },
    { timer: (cpu) => fired.push([cpu.index, cpu.time]) },
  );
  machine.cpus[0].deadline = 9e12;
  machine.cpus[1].deadline = 5e9;
  expect(machine.run({ time: 6e9 }).reason).toBe('limit');
  expect([fired, machine.nextEventTime]).toEqual([[[1, 5e9]], 9e12]);
  expect(machine.run().reason).toBe('idle');
  expect(fired[1]).toEqual([0, 9e12]);
});

it("wakes an idle CPU at the sender's time", () => {
  const woken: number[] = [];
  const machine = boot(
    'mov ecx, 1000; 1: loop 1b; syscall',
    { cpus: 64 },
    {
      syscall(cpu) {
        cpu.charge(800);
        machine.cpus[63].sendIpi();
        halt(cpu);
      },
      ipi: (cpu) => woken.push(cpu.index, cpu.time),
    },
  );
  machine.run();
  expect(woken).toEqual([63, 1802]);
});

it('rejects a machine that cannot be built', () => {
  expect(() => new BareMachine({ cpus: 65 })).toThrow('1 to 64 CPUs');
  expect(() => new BareMachine({ memoryBytes: 2 ** 32 })).toThrow('up to 3072 MiB');
});

describe.each([0, 1, 2])('with seed %i', (seed) => {
  const END = 150_000;
  const busy = (options: Partial<MachineOptions>) => {
    const source = `1: mov eax, [rdi]; lea eax, [rax * 4 + rax + 1]; mov [rdi], eax
      and eax, 0xff0; add [rdi + rax], eax; test al, al; jnz 1b; rdtsc; add [rdi], eax; syscall; jmp 1b`;
    const wake = (cpu: Cpu) => void (cpu.idle = false);
    const machine = onAll(
      source,
      { seed, ...options },
      {
        syscall(cpu) {
          cpu.charge(200);
          cpu.deadline = cpu.time + 700;
          cpu.idle = cpu.time % 3 === 0;
          machine.cpus[cpu.time % 2].sendIpi();
        },
        timer: wake,
        ipi: wake,
      },
    );
    return machine;
  };
  const reference = busy({ jit: false });
  reference.run({ instant: END });

  it('a run is the same however it is watched, stepped and sliced', () => {
    const machine = busy({ compileAfter: 5 });
    const random = new Random(seed);
    const frame = machine.pageTables.translate(machine.root, HEAP);
    while (machine.instant < END) {
      if (random.oneIn(9)) machine.setBreakpoints(machine.root, random.oneIn(4) ? [TEXT + 2] : []);
      if (random.oneIn(9)) {
        machine.setWatchpoints(
          random.oneIn(4) ? [{ address: frame, length: 4, access: 'write' }] : [],
        );
      }
      if (random.oneIn(9)) machine.snapshot();
      const limits = [
        { time: machine.time + random.below(2000) },
        { step: { cpu: random.below(3) } },
        {},
      ];
      machine.run({
        instant: Math.min(END, machine.instant + random.below(2000)),
        ...random.pick(limits),
      });
    }
    expect(machine.hash()).toBe(reference.hash());
  });

  it('a restored run equals an unbroken one', () => {
    const machine = busy({ compileAfter: 5 });
    const snapshots = [1000, 40_000, 90_000].map((instant) => {
      machine.run({ instant });
      return { snapshot: machine.snapshot(), hash: machine.hash() };
    });
    for (const index of [1, 0, 2, 0]) {
      machine.restore(snapshots[index].snapshot);
      expect(machine.hash()).toBe(snapshots[index].hash);
      machine.run({ instant: END });
      expect(machine.hash()).toBe(reference.hash());
    }
  });
});
