import { type Command, InvalidArgumentError, Option } from 'commander';
import { type Architecture, ARCHITECTURES, MACHINE_LIMITS } from '../toolchain';

export interface BuildFlags {
  arch?: Architecture;
  init?: boolean;
  optimize?: boolean;
}

export interface RunFlags extends BuildFlags {
  cpus?: number;
  memory?: number;
  seed: number;
  /** In seconds on the wall clock. */
  timeout?: number;
  check?: boolean;
  jit: boolean;
  stats?: boolean;
  trace?: string;
}

function wholeNumber({ least, most }: { least: number; most: number }): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (/^(\d+|0x[\da-f]+)$/i.test(text) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

function seconds(text: string): number {
  const value = Number(text);
  if (Number.isFinite(value) && value > 0) return value;
  throw new InvalidArgumentError('Give a number of seconds above 0, such as 2.5.');
}

export function withBuildFlags(command: Command): Command {
  const arch = new Option('--arch <name>', 'the architecture (default: x86_64)');
  return command
    .addOption(arch.choices(ARCHITECTURES))
    .option('--init', 'the program is the init task itself, on the bare kernel')
    .option('--optimize', 'compile at -O2 instead of -O0');
}

export function withRunFlags(command: Command): Command {
  const { cpus, memory } = MACHINE_LIMITS;
  const seed = wholeNumber({ least: 0, most: Number.MAX_SAFE_INTEGER });
  return withBuildFlags(command)
    .option('--cpus <n>', `the number of CPUs (default: ${cpus.usual})`, wholeNumber(cpus))
    .option('--memory <mib>', `RAM in MiB (default: ${memory.usual})`, wholeNumber(memory))
    .option('--seed <n>', "fixes the CPUs' turns and the guests' entropy", seed, 0)
    .option('--timeout <seconds>', 'stop after this long on the wall clock', seconds)
    .option('--check', "audit the kernel's invariants after each kernel entry")
    .option('--no-jit', 'interpret all guest code');
}
