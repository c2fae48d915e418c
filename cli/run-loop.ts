import { setImmediate, setTimeout } from 'node:timers/promises';
import type { System, SystemStop } from '../kernel';
import type { GuestInput, GuestOutput } from './serial-streams';

const SLICE_MS = 20;
const FIRST_SLICE_STEPS = 10_000;
/** A slice that was quick says little about the next, which may be all kernel entries. */
const MOST_SLICE_STEPS = 2_000_000;
const INPUT_WAIT_MS = 100;
/**
 * Input first reaches the serial port when the system has nothing else to do, or at this virtual
 * time. Both are fixed points of the run, so the same piped input gives the same run.
 */
const FIRST_INPUT_NS = 20_000_000;

export type Ending = SystemStop | { reason: 'timeout' };

/** Runs a system to its end, in slices between which the streams and the clock are served. */
export async function runToEnd(
  system: System,
  input: GuestInput,
  output: GuestOutput,
  deadline: number,
  wantsInput: () => boolean,
): Promise<Ending> {
  let steps = FIRST_SLICE_STEPS;
  let takesInput = false;
  let lastServed = performance.now();
  for (;;) {
    const started = performance.now();
    if (started >= deadline) return { reason: 'timeout' };
    if (output.isBackedUp) {
      await setTimeout(1);
      continue;
    }

    const instant = system.machine.instant + steps;
    const stop = system.run({ instant, time: takesInput ? undefined : FIRST_INPUT_NS });
    const ended = performance.now();
    steps =
      ended - started < SLICE_MS ? Math.min(2 * steps, MOST_SLICE_STEPS) : Math.ceil(steps / 2);
    output.flush();

    const awaitsInput = stop.reason === 'stalled' && stop.awaitsInput && wantsInput();
    if (stop.reason !== 'limit' && !awaitsInput) return stop;
    if (awaitsInput || (!takesInput && system.machine.instant < instant)) {
      takesInput = true;
      input.open();
      await input.arrival(INPUT_WAIT_MS);
      if (awaitsInput && input.ended && !input.hasMore) return stop;
    } else if (ended - lastServed >= SLICE_MS) {
      await setImmediate();
      lastServed = ended;
    }
    if (input.hasMore) system.sendSerial(input.take());
  }
}
