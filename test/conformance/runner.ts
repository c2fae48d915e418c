import { readFileSync } from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import { System, type SystemOptions, type SystemSnapshot, type SystemStop } from '../../kernel';
import { parseElf } from '../../kernel/abi';
import { objectsOfType, writeVirtual } from '../../kernel/inspect';
import { type Architecture, BuildError } from '../../toolchain';
import { Compiler, type Product, targetFlags } from '../../toolchain/compiler';
import { writeCpio } from '../../toolchain/cpio';
import { LIBRARY_SOURCES } from '../../toolchain/installation';
import { guestLibraries } from '../../toolchain/service-program';

/** harness/main.c holds this text where the name of the case goes, and a size after it. */
const NAME_PLACEHOLDER = '(the name of the case to run)';
const NAME_BYTES = 120;
const CASE_DEFINITION = /^(\w*CASE)\((\w+)\)/gm;
const CPU_COUNTS: Record<string, number[]> = {
  CASE: [1, 4],
  ONE_CPU_CASE: [1],
  FOUR_CPU_CASE: [4],
};
/** Ends a case that spins for ever. */
const MOST_STEPS = 1e9;

export interface Case {
  name: string;
  cpuCounts: number[];
}

export interface Outcome {
  stop: SystemStop;
  output: string;
  log: string;
}

export type MachineOptions = Partial<Omit<SystemOptions, 'arch' | 'initrd'>>;

const compiler = new Compiler();
const harnesses = new Map<Architecture, Promise<string[]>>();

/** The C and assembly files of a folder, with those of its subfolder for this architecture. */
export function sourcesIn(folder: string, arch: Architecture): string[] {
  return globSync([`${folder}/*.{c,S}`, `${folder}/${arch}/*.{c,S}`], { cwd: __dirname }).sort();
}

export function readSource(file: string): string {
  return readFileSync(path.join(__dirname, file), 'utf8');
}

export function casesIn(file: string): Case[] {
  const definitions = [...readSource(file).matchAll(CASE_DEFINITION)];
  return definitions.map(([, macro, name]) => ({ name, cpuCounts: CPU_COUNTS[macro] }));
}

/** One C file of cases, linked with the harness. */
export class Topic {
  private constructor(
    private readonly arch: Architecture,
    private readonly elf: Buffer,
  ) {}

  static async build(file: string, arch: Architecture): Promise<Topic> {
    const [own, harness] = await Promise.all([compile(file, arch, '-O0'), buildHarness(arch)]);
    const inputs = [own, ...harness, ...guestLibraries(arch)];
    const linked = await compiler.link(inputs, [], __dirname, { file });
    return new Topic(arch, readFileSync(fileOf(linked)));
  }

  /** By default the machine has one CPU and 32 MiB, and the audit is on. */
  boot(options: MachineOptions = {}): BootedTopic {
    const initrd = writeCpio([{ path: '/bin/init', bytes: this.elf, executable: true }]);
    const defaults = { arch: this.arch, initrd, cpus: 1, memoryMiB: 32, check: true };
    return new BootedTopic({ ...defaults, ...options }, this.addressOf(NAME_PLACEHOLDER));
  }

  private addressOf(text: string): number {
    const offset = this.elf.indexOf(text);
    const segment = parseElf(this.elf).loads.findLast((load) => load.offset <= offset)!;
    return segment.address + offset - segment.offset;
  }
}

/** Runs each case from a snapshot taken before init's first instruction: cheaper than a boot. */
export class BootedTopic {
  readonly system: System;
  private readonly start: SystemSnapshot;
  private output = '';
  private log = '';

  constructor(
    options: SystemOptions,
    private readonly nameAddress: number,
  ) {
    this.system = new System({
      ...options,
      onOutput: (bytes) => (this.output += Buffer.from(bytes).toString()),
      onLog: (line) => (this.log += `${line}\n`),
    });
    this.start = this.system.snapshot();
  }

  /** `run` starts with this. Calling it beforehand keeps its cost out of a measurement. */
  reset(): void {
    this.system.restore(this.start);
    this.output = this.log = '';
  }

  run(name: string, size = 0): Outcome {
    const { system } = this;
    this.reset();
    const [init] = objectsOfType(system.kernel, 'TCB');
    const order = Buffer.alloc(NAME_BYTES + 8);
    order.write(name);
    order.writeBigUInt64LE(BigInt(size), NAME_BYTES);
    writeVirtual(system.kernel, init.vspace!, this.nameAddress, order);
    const stop = system.run({ instant: MOST_STEPS });
    return { stop, output: this.output, log: this.log };
  }
}

/** What went wrong with a case, or nothing if it passed. */
export function failureOf({ stop, output, log }: Outcome): string | undefined {
  if (stop.reason === 'shutdown' && stop.status === 0 && output === '') return undefined;
  if (output !== '') return output.trimEnd();
  if (stop.reason === 'panic') return `the kernel panicked: ${stop.message}`;
  return `the case did not finish (${stop.reason}); the kernel's log:\n${log}`;
}

function buildHarness(arch: Architecture): Promise<string[]> {
  const build = (): Promise<string[]> =>
    Promise.all(sourcesIn('harness', arch).map((file) => compile(file, arch, '-O1')));
  if (!harnesses.has(arch)) harnesses.set(arch, build());
  return harnesses.get(arch)!;
}

async function compile(file: string, arch: Architecture, optimization: string): Promise<string> {
  const target = targetFlags(
    arch,
    path.join(LIBRARY_SOURCES.folder, 'include'),
    compiler.files.headers,
  );
  const flags = [...target, '-ffreestanding', '-Iharness', '-Wall', '-Wextra'];
  return fileOf(
    await compiler.compile(path.join(__dirname, file), [...flags, optimization], __dirname),
  );
}

function fileOf({ file, diagnostics }: Product): string {
  if (file === undefined || diagnostics.length > 0) throw new BuildError(diagnostics);
  return file;
}
