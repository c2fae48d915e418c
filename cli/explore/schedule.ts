import { Readable, Writable } from 'node:stream';
import { CrashReporter } from '../../debug-adapter/explain/crash-report';
import { count } from '../../debug-adapter/protocol/format';
import type { RecordedEnd } from '../../debug-adapter/recording/recording';
import { type LogEntries, RunLog } from '../../debug-adapter/recording/run-log';
import { Guest } from '../../debug-adapter/target/guest';
import type { RunSetup } from '../../debug-adapter/target/setup';
import { bootOrFail } from '../run';
import { type Ending, runToEnd } from '../run-loop';
import { GuestInput, GuestOutput } from '../serial-streams';
import { describeDifference, type Expectation } from './expectation';

/** More than this is taken for a program that prints without end. */
const MAX_OUTPUT_BYTES = 16 * 2 ** 20;
const ASSERTION = /(\S+:\d+): .*Assertion .* failed.*/;

/** What all the schedules of one exploration have in common. */
export interface Trial {
  setup: RunSetup;
  jit: boolean;
  check: boolean;
  input: string;
  expectation?: Expectation;
  /** A schedule that takes more steps than this does not end. */
  maxSteps: number;
  /** As `Date.now()` gives it, which all threads agree on. */
  deadline: number;
}

export interface Failure {
  /** One line. Failures with the same one are counted together. */
  title: string;
  details: string;
  log: LogEntries;
  end: RecordedEnd;
}

export interface Outcome {
  seed: number;
  steps: number;
  output: string;
  /** The exploration's time ran out first, so it says nothing. */
  isUnfinished: boolean;
  failure?: Failure;
}

/** Runs one schedule, exactly as `kernite run --seed` would. */
export async function runSchedule(trial: Trial, seed: number): Promise<Outcome> {
  const { jit, check, maxSteps } = trial;
  const setup = { ...trial.setup, seed };
  const printed: Buffer[] = [];
  let printedBytes = 0;
  const sink = new Writable({
    write(chunk: Buffer, _, done) {
      printed.push(chunk);
      printedBytes += chunk.length;
      done();
    },
  });
  const output = new GuestOutput(sink);
  const system = bootOrFail(setup, { jit, check, onOutput: (bytes) => output.write(bytes) });
  const crashes: string[] = [];
  const reporter = new CrashReporter(system, setup.images, (text) => crashes.push(text));
  const log = new RunLog(new Guest(system, setup.images), seed);
  const input = new GuestInput(Readable.from([Buffer.from(trial.input)]), !setup.init);
  const ending = await runToEnd({
    system,
    input,
    output,
    log,
    lastInstant: maxSteps,
    wantsInput: () => reporter.wantsInput(),
    isOutOfTime: () => printedBytes > MAX_OUTPUT_BYTES || Date.now() >= trial.deadline,
  });
  output.flush(true);

  const steps = system.machine.instant;
  const text = Buffer.concat(printed).toString();
  const isCut = ending.reason === 'timeout';
  const isUnfinished = isCut && steps < maxSteps && printedBytes <= MAX_OUTPUT_BYTES;
  const outcome = { seed, steps, output: text, isUnfinished };
  const report = isUnfinished ? undefined : diagnose(trial, ending, text, crashes[0], reporter);
  if (report === undefined) return outcome;
  log.addCheck();
  const [title, ...details] = report.trimEnd().split('\n');
  const end = { instant: steps, isCut, failure: `Seed ${seed}: ${title}` };
  const { changes, checks } = log;
  return {
    ...outcome,
    failure: { title, details: details.join('\n'), log: { changes, checks }, end },
  };
}

/** A title, then details. A cause comes before its effects, such as the exit status. */
function diagnose(
  { expectation, maxSteps }: Trial,
  ending: Ending,
  output: string,
  crash: string | undefined,
  reporter: CrashReporter,
): string | undefined {
  const assertion =
    ending.reason === 'shutdown' && ending.status === 0 ? null : ASSERTION.exec(output);
  if (assertion) return `Assertion failed at ${assertion[1]}\n  ${assertion[0]}`;
  if (crash) return `Crash: ${crash}`;
  switch (ending.reason) {
    case 'shutdown': {
      if (ending.status !== 0) return `Exit status ${ending.status}`;
      const difference = expectation && describeDifference(expectation, output);
      return difference && `Wrong output\n  ${difference}`;
    }
    case 'timeout':
      return `No end\n  It was stopped after ${count(maxSteps, 'step')}, or for printing too much.`;
    case 'panic':
      return `Kernel panic: ${ending.message}`;
    default:
      return reporter.stalled().replace(/^Nothing/, 'Deadlock: nothing');
  }
}
