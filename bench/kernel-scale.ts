// Times the guests of the limits test at three sizes: `npx tsx bench/kernel-scale.ts`.
// An exponent near 1 means that time grows with the work; one near 2, with its square.
import { LARGE_MACHINE, LIMITS } from '../test/conformance/limits';
import { type BootedTopic, failureOf, Topic } from '../test/conformance/runner';

const FRACTIONS = [1 / 4, 1 / 2, 1];
const REPEATS = 3;

/** The least CPU time of a few runs, in microseconds. */
function timeOf(machine: BootedTopic, name: string, size: number): number {
  const times = Array.from({ length: REPEATS }, () => {
    machine.reset();
    const start = process.cpuUsage();
    const failure = failureOf(machine.run(name, size));
    if (failure) throw new Error(`${name} failed at size ${size}: ${failure}`);
    return process.cpuUsage(start).user;
  });
  return Math.min(...times);
}

function row(name: string, ...cells: string[]): void {
  console.log(name.padEnd(38) + cells.map((cell) => cell.padStart(16)).join(''));
}

async function main(): Promise<void> {
  const topic = await Topic.build('observed/limits.c', 'x86_64');
  const machine = topic.boot({ ...LARGE_MACHINE, check: false });
  row('host µs per item', 'full size', 'at a quarter', 'at half', 'at full size', 'exponent');
  for (const { name, size, unit } of LIMITS) {
    const times = FRACTIONS.map((fraction) => timeOf(machine, name, size * fraction));
    const perItem = times.map((time, index) => (time / (size * FRACTIONS[index])).toFixed(1));
    const exponent = Math.log(times[2] / times[0]) / Math.log(FRACTIONS[2] / FRACTIONS[0]);
    row(name, `${size} ${unit}`, ...perItem, exponent.toFixed(2));
  }
}

void main();
