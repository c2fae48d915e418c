import type { Cpu, CpuListener } from './cpu';
import { mix } from './hash';

/** The turn of seed 0, in ns: long enough that changing CPUs costs a few percent of host time. */
const LONGEST_TURN = 50_000;
/** Other seeds start at turns of up to 2^2 to 2^13 ns whenever a CPU wakes... */
const FIRST_SCALE_BITS = { least: 2, choices: 12 };
/** ...and lengthen them by a nanosecond for every so many steps since, to regain speed. */
const STEPS_PER_GROWTH = 32;

export interface TurnsSnapshot {
  readonly current: number;
  readonly last: number;
  readonly end: number;
  readonly instant: number;
  readonly lastWake: number;
  readonly latestTime: number;
  readonly latestReading: number;
}

/**
 * Decides which CPU runs, and until when. The CPU whose clock is furthest behind goes next. Every
 * decision is made right after the step or input that calls for it, from the seed and the state
 * alone, so it cannot depend on where the host stops and resumes.
 */
export class Turns implements CpuListener {
  /** The CPU that takes the next step, unless all are waiting for timers. */
  current: Cpu | undefined;
  /** When the current turn ends, on the current CPU's clock. */
  end = 0;
  instant = 0;
  /** True while a step is in progress, when decisions wait for its end. */
  stepping = false;
  private cpus: readonly Cpu[] = [];
  private last = 0;
  private disturbed = false;
  private lastWake = 0;
  private latestTime = 0;
  private latestReading = 0;

  constructor(public seed: number) {}

  attach(cpus: readonly Cpu[]): void {
    this.cpus = cpus;
    this.last = cpus.length - 1;
  }

  /** The furthest that any clock has come. */
  get time(): number {
    return Math.max(this.latestTime, this.current?.time ?? 0);
  }

  waking(cpu: Cpu): void {
    if (cpu === this.current) return;
    cpu.time = Math.max(cpu.time, this.current?.time ?? this.latestTime);
    this.lastWake = this.instant;
  }

  changed(cpu: Cpu): void {
    if (cpu !== this.current) this.disturbed = true;
    if (!this.stepping) this.settle();
  }

  /** Holds `cpu` back until its clock is past every reading so far, and reads it. */
  readClock(cpu: Cpu): number {
    cpu.time = this.latestReading = Math.max(cpu.time, this.latestReading);
    return cpu.time;
  }

  /** Ends or shortens the turn if the last step calls for it. */
  settle(): void {
    const cpu = this.current;
    if (cpu === undefined || cpu.time >= this.end || !cpu.busy) {
      this.latestTime = this.time;
      const anyBusy = this.cpus.some((candidate) => candidate.busy);
      if (anyBusy) this.beginNext();
      else this.current = undefined;
    } else if (this.disturbed) {
      this.end = Math.min(this.end, this.endOfTurn(cpu));
    }
    this.disturbed = false;
  }

  /** The time of the next step; `Infinity` if there is none. */
  get nextEventTime(): number {
    return this.current?.time ?? readyTime(this.furthestBehind());
  }

  /** Gives the turn to the CPU with the earliest work, skipping the time that it would wait. */
  beginNext(): Cpu {
    const cpu = this.furthestBehind();
    cpu.time = readyTime(cpu);
    this.current = cpu;
    this.last = cpu.index;
    this.end = this.endOfTurn(cpu);
    return cpu;
  }

  passIdleTime(time: number): void {
    if (this.current) return;
    this.latestTime = Math.max(this.latestTime, Math.min(Math.floor(time), this.nextEventTime));
  }

  /** Of CPUs that tie, idle ones come first, and then each in rotation. */
  private furthestBehind(): Cpu {
    const { cpus } = this;
    const first = this.seed === 0 ? this.last + 1 : this.random(this.instant, 1);
    let best = cpus[first % cpus.length];
    let bestTime = readyTime(best);
    for (let offset = 1; offset < cpus.length; offset++) {
      const cpu = cpus[(first + offset) % cpus.length];
      const time = readyTime(cpu);
      if (time < bestTime || (time === bestTime && cpu.idle && !best.idle)) {
        best = cpu;
        bestTime = time;
      }
    }
    return best;
  }

  private endOfTurn(cpu: Cpu): number {
    let nextBusy = Infinity;
    let nextTimer = Infinity;
    for (const other of this.cpus) {
      if (other === cpu) continue;
      if (other.busy) nextBusy = Math.min(nextBusy, other.time);
      else nextTimer = Math.min(nextTimer, other.deadline);
    }
    const shared = Math.max(nextBusy, cpu.time + this.turnLength());
    return Math.max(cpu.time + 1, Math.min(shared, nextTimer));
  }

  private turnLength(): number {
    if (this.seed === 0) return LONGEST_TURN;
    const bits =
      FIRST_SCALE_BITS.least + (this.random(this.lastWake, 2) % FIRST_SCALE_BITS.choices);
    const growth = Math.floor((this.instant - this.lastWake) / STEPS_PER_GROWTH);
    return 1 + (this.random(this.instant, 3) % Math.min(LONGEST_TURN, (1 << bits) + growth));
  }

  private random(instant: number, purpose: number): number {
    return mix(mix(mix(purpose, this.seed), this.seed / 2 ** 32), instant) >>> 2;
  }

  snapshot(): TurnsSnapshot {
    const { last, end, instant, lastWake, latestTime, latestReading } = this;
    const current = this.current?.index ?? -1;
    return { current, last, end, instant, lastWake, latestTime, latestReading };
  }

  restore({ current, ...rest }: TurnsSnapshot): void {
    Object.assign(this, rest);
    this.current = current < 0 ? undefined : this.cpus[current];
  }
}

function readyTime(cpu: Cpu): number {
  return cpu.busy ? cpu.time : cpu.deadline;
}
