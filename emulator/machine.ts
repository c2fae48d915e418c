import type { Architecture } from './architecture';
import type { Cpu, CpuSnapshot } from './cpu';
import type { BoardLayout } from './devices/board';
import type { Bus } from './devices/bus';
import type { InterruptController } from './devices/interrupt-controller';
import type { Keyboard } from './devices/keyboard';
import type { SerialPort } from './devices/serial-port';
import type { MemorySnapshot } from './memory/page-history';
import type { PageTables } from './memory/page-tables';
import type { Ram } from './memory/ram';
import type { RegisterModel } from './registers';
import type { RunLimit, Stop, Watchpoint } from './run-control';
import type { Supervisor } from './supervisor';
import type { TurnsSnapshot } from './turns';

export const MAX_CPUS = 64;

export interface MachineOptions {
  readonly arch: Architecture;
  readonly cpus: number;
  readonly memoryBytes: number;
  /** Fixes the order and length of the CPUs' turns. Seed 0 gives long, regular turns. */
  readonly seed?: number;
  /** Whether hot code is compiled. The run is the same either way. */
  readonly jit?: boolean;
}

/** Everything that decides the rest of a run. It is never changed, and restores any number of times. */
export interface MachineSnapshot {
  readonly memory: MemorySnapshot;
  readonly cpus: readonly CpuSnapshot[];
  readonly turns: TurnsSnapshot;
  readonly devices: string;
}

/** A deterministic multi-core computer that runs user-mode code under a `Supervisor`. */
export class Machine {
  readonly arch: Architecture;
  declare readonly layout: BoardLayout;
  declare readonly ram: Ram;
  declare readonly pageTables: PageTables;
  declare readonly registerModel: RegisterModel;
  declare readonly cpus: readonly Cpu[];
  declare readonly interrupts: InterruptController;
  declare readonly ports: Bus;
  declare readonly mmio: Bus;
  declare readonly serial: SerialPort;
  declare readonly keyboard: Keyboard | undefined;
  /** Must be set before the machine runs. */
  supervisor: Supervisor | undefined;
  /** Steps taken so far, on all CPUs: instructions, faults and interrupts. It names a point in the run. */
  declare readonly instant: number;
  /** The furthest that any CPU's clock has come, in ns. Never decreases. */
  declare readonly time: number;
  /** The virtual time of the next step; `Infinity` if nothing will happen without input. */
  declare readonly nextEventTime: number;
  /** The CPU in the supervisor, or else the one that takes the next step, unless all are idle. */
  declare readonly currentCpu: Cpu | undefined;

  constructor(options: MachineOptions) {
    this.arch = options.arch;
  }

  declare run: (limit?: RunLimit) => Stop;
  /** Makes `run` return once the current step is complete. */
  declare requestStop: () => void;
  /** The time to show a guest on `cpu`: never less than any earlier reading on any CPU. */
  declare readClock: (cpu: Cpu) => number;
  /** Outside input: lets the clocks of an idle machine reach `time`, or its next timer. */
  declare passIdleTime: (time: number) => void;
  /** Forgets translations of `pages` pages from `address` in the address space at `root`, on all CPUs. */
  declare invalidate: (root: number, address: number, pages?: number) => void;
  declare invalidateAll: (root: number) => void;
  /** The address space is gone, and its breakpoints with it; its root may be used for another. */
  declare releaseAddressSpace: (root: number) => void;
  /** Replaces the breakpoints of one address space. Snapshots neither save nor restore them. */
  declare setBreakpoints: (root: number, addresses: Iterable<number>) => void;
  declare clearBreakpoints: () => void;
  /** Replaces all watchpoints. */
  declare setWatchpoints: (watchpoints: readonly Watchpoint[]) => void;
  declare snapshot: () => MachineSnapshot;
  declare restore: (snapshot: MachineSnapshot) => void;
  /** A 32-bit digest of memory, registers, clocks and devices. */
  declare hash: () => number;
}
