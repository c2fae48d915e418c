import { System } from '../../kernel';
import { type BuildOptions, buildProgram } from '../../toolchain';

export const ARCHITECTURES = ['x86_64', 'aarch64'] as const;

/** Far more than any of these guests needs: it only ends one that spins. */
const MOST_INSTRUCTIONS = 2e9;
const MOST_INPUTS = 100;

interface Options extends Omit<BuildOptions, 'program'> {
  memory?: number;
  cpus?: number;
  check?: boolean;
  /** Called with each piece of output, while the machine stands still. */
  onOutput?: (text: string, system: System) => void;
  /** Called whenever the machine can only go on with input. */
  onIdle?: (system: System) => void;
}

/** Builds a project and runs it to its end. `status` is the exit status, or why there is none. */
export async function boot(program: string, options: Options = {}) {
  const built = await buildProgram({ ...options, program });
  const result = { output: '', log: '', warnings: built.warnings.map(({ message }) => message) };
  const system: System = new System({
    arch: built.arch,
    cpus: options.cpus ?? built.machine.cpus ?? 2,
    memoryMiB: options.memory ?? built.machine.memory ?? 256,
    initrd: built.initrd,
    check: options.check,
    onOutput: (bytes) => {
      const text = Buffer.from(bytes).toString();
      result.output += text.replaceAll('\r', '');
      options.onOutput?.(text, system);
    },
    onLog: (line) => (result.log += line.startsWith('[boot') ? '' : `${line}\n`),
  });
  let stop = system.run({ instant: MOST_INSTRUCTIONS });
  for (let turn = 0; turn < MOST_INPUTS && options.onIdle && stop.reason === 'stalled'; turn++) {
    options.onIdle(system);
    stop = system.run({ instant: MOST_INSTRUCTIONS });
  }
  const status = stop.reason === 'shutdown' ? stop.status : JSON.stringify(stop);
  return { ...result, status, system };
}
