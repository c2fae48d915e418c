import { CrashReporter } from '../debug-adapter/explain/crash-report';
import { KernelPanic, System } from '../kernel';
import { type BuiltSystem, MACHINE_LIMITS } from '../toolchain';
import { fail } from '../toolchain/diagnostic';
import { buildWithWarnings } from './build';
import { ExitStatus } from '../toolchain/exit-status';
import type { RunFlags } from './options';
import { type Ending, runToEnd } from './run-loop';
import { GuestInput, GuestOutput } from './serial-streams';
import { formatStatistics } from './statistics';
import { startTrace } from './trace';

/** `kernite run`: builds, boots, and returns the exit status. */
export async function run(program: string, flags: RunFlags): Promise<number> {
  const built = await buildWithWarnings(program, flags);
  const output = new GuestOutput(process.stdout);
  const report = (text: string): void => {
    output.flush();
    console.error(text.trimEnd());
  };

  const started = performance.now();
  const system = boot(built, flags, output, report);
  const reporter = new CrashReporter(system, built.images, report);
  const finishTrace =
    flags.trace === undefined ? undefined : startTrace(system, built, flags.trace);
  const input = new GuestInput(process.stdin, !built.init);
  const deadline = started + (flags.timeout ?? Infinity) * 1000;
  const ending = await runToEnd(system, input, output, deadline, () => reporter.wantsInput());
  input.close();
  output.flush(true);

  const status = concludeRun(ending, flags, reporter);
  if (flags.stats) report(formatStatistics(system.stats(), performance.now() - started));
  finishTrace?.();
  return status;
}

function boot(
  built: BuiltSystem,
  flags: RunFlags,
  output: GuestOutput,
  log: (line: string) => void,
): System {
  try {
    return new System({
      arch: built.arch,
      cpus: flags.cpus ?? built.machine.cpus ?? MACHINE_LIMITS.cpus.usual,
      memoryMiB: flags.memory ?? built.machine.memory ?? MACHINE_LIMITS.memory.usual,
      initrd: built.initrd,
      seed: flags.seed,
      jit: flags.jit,
      check: flags.check,
      onOutput: (bytes) => output.write(bytes),
      onLog: log,
    });
  } catch (error) {
    if (!(error instanceof KernelPanic)) throw error;
    return fail({}, `the system cannot boot: ${error.message}`);
  }
}

function concludeRun(ending: Ending, flags: RunFlags, reporter: CrashReporter): number {
  switch (ending.reason) {
    case 'shutdown':
      return ending.status;
    case 'timeout':
      console.error(`kernite: stopped after ${flags.timeout} s (--timeout)`);
      return ExitStatus.TIMEOUT;
    case 'panic':
      console.error(`kernite: kernel panic with seed ${flags.seed}: ${ending.message}`);
      return ExitStatus.NOTHING_CAN_RUN;
    default:
      console.error(reporter.stalled().trimEnd());
      return ExitStatus.NOTHING_CAN_RUN;
  }
}
