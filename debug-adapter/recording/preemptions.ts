import { mix } from '../../emulator/hash';
import type { Change } from '../target/change';
import type { Guest } from '../target/guest';

/** Seeds in this range preempt. Any other keeps to the stated cost of each instruction. */
const PREEMPTING_SEEDS = { first: 1_000_000, count: 1_000_000 };

/** The seed in that range with the same last six digits. */
export function preemptingSeed(seed: number): number {
  return PREEMPTING_SEEDS.first + (seed % PREEMPTING_SEEDS.count);
}

export function isPreempting(seed: number): boolean {
  return seed === preemptingSeed(seed);
}

/** Gaps between points are 2^3 to 2^12 steps, plus a share of the steps since a thread started. */
const GAP_BITS = { least: 3, range: 9 };
const GAP_GROWTH = 1 / 2;
/** In ns: a usual budget, which lets the CPU's next thread run; a tick; and some less. */
const DELAYS = [10e6, 1e6, 1e6, 100e3, 10e3, 3e3, 1e3, 300];

/**
 * Delays the project's threads at a few points that the seed picks, as probabilistic concurrency
 * testing lowers their priority. The kernel sees only that time has passed, and preempts or
 * migrates by its own rules, so every schedule is one that a real machine could give.
 */
export class Preemptions {
  /** The instant of the next point. */
  next = Infinity;
  private lastStart = 0;
  private newestThread = 0;
  private hasNewThread = false;

  constructor(
    private readonly guest: Guest,
    private readonly seed: number,
  ) {
    guest.system.observe({
      threadStart: ({ thread }) => {
        // Ids only rise, so this passes over a stretch that is being run again.
        if (thread <= this.newestThread) return;
        this.newestThread = thread;
        this.hasNewThread = true;
        guest.system.requestStop();
      },
    });
  }

  /** The delay, if any, that is due at this instant. */
  take(): Change | undefined {
    const { guest } = this;
    const isDue = guest.instant >= this.next;
    if (!isDue && !this.hasNewThread) return undefined;
    if (this.hasNewThread) this.lastStart = guest.instant;
    this.hasNewThread = false;
    const growth = (guest.instant - this.lastStart) * GAP_GROWTH * this.random(1);
    const gap = 2 ** (GAP_BITS.least + GAP_BITS.range * this.random(2));
    this.next = guest.instant + Math.ceil(gap + growth);

    const cpu = guest.system.machine.currentCpu;
    const thread = cpu && guest.threadOn(cpu.index);
    if (!isDue || !thread || guest.isSystem(thread)) return undefined;
    return { kind: 'delay', nanoseconds: DELAYS[Math.floor(this.random(3) * DELAYS.length)] };
  }

  /** From 0 up to 1: a function of the seed, the instant and the purpose. */
  private random(purpose: number): number {
    return (mix(mix(mix(purpose, this.seed), this.guest.instant), purpose) >>> 0) / 2 ** 32;
  }
}
