import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { globSync, isDynamicPattern } from 'tinyglobby';
import type { Architecture } from '../kernel/abi';
import { type Compiler, type Product, targetFlags } from './compiler';
import { fail } from './diagnostic';
import { readInput } from './files';
import { LIBRARY_SOURCES, sysrootFor } from './installation';
import { runProcess } from './process';
import { SOURCE_FILE } from './project';
import type { Service } from './service/service';

const MAX_SOURCE_MIB = 64;
const RUNTIME_LIBRARY = 'libcompiler_rt.a';
/** Habits from hosted builds: all of these are always linked. */
const IMPLIED_FLAGS = ['-lc', '-lm', '-lpthread', '-pthread', '-static'];

export interface ProgramSettings {
  arch: Architecture;
  optimize: boolean;
  compiler: Compiler;
  signal?: AbortSignal;
}

/** The archives that every program links, in order. The runtime's weak symbols come last. */
export function guestLibraries(arch: Architecture): string[] {
  const folder = path.join(sysrootFor(arch), 'lib');
  const own = readdirSync(folder).filter((name) => name.endsWith('.a') && name !== RUNTIME_LIBRARY);
  return [...own.sort(), RUNTIME_LIBRARY].map((name) => path.join(folder, name));
}

/** The source files of a service. There may be none, if its Binary is built elsewhere. */
export function sourcesOf(service: Service): string[] {
  const { folder } = service;
  const matches = (pattern: string): string[] =>
    globSync(pattern, { cwd: folder, expandDirectories: false })
      .filter((file) => SOURCE_FILE.test(file))
      .sort()
      .map((file) => path.resolve(folder, file));

  const named = service.all('Sources');
  if (named.length === 0) return matches('*.{c,C,S}');
  const sources = named.flatMap(({ value, place }) => {
    const file = path.resolve(folder, value.replaceAll('\\', '/'));
    if (existsSync(file) || !isDynamicPattern(value)) {
      readInput(file, MAX_SOURCE_MIB, place);
      if (!SOURCE_FILE.test(file)) fail(place, `${value} is neither C (.c) nor assembly (.S)`);
      return [file];
    }
    const found = matches(value);
    return found.length > 0 ? found : fail(place, `no .c or .S file matches ${value}`);
  });
  return [...new Set(sources)];
}

function splitFlags(service: Service): { compile: string[]; link: string[] } {
  const flags = service.all('Flags').map(({ value }) => value);
  const isLinkFlag = (flag: string): boolean => /^-(Wl,|l|L|T)/.test(flag);
  const wanted = flags.filter((flag) => !IMPLIED_FLAGS.includes(flag));
  return {
    compile: wanted.filter((flag) => !isLinkFlag(flag)),
    link: wanted
      .filter(isLinkFlag)
      .flatMap((flag) => (flag.startsWith('-Wl,') ? flag.split(',').slice(1) : [flag])),
  };
}

/** The flags that compile one of a service's sources, from the service's folder. */
export function compileFlags(
  service: Service,
  source: string,
  settings: ProgramSettings,
): string[] {
  const headers = path.join(LIBRARY_SOURCES.folder, 'include');
  return [
    ...targetFlags(settings.arch, headers, settings.compiler.files.headers),
    `-ffile-compilation-dir=${service.folder}`,
    // A returned struct that is built in its caller's frame would show as optimised out.
    ...(settings.optimize ? ['-O2'] : ['-O0', '-fno-elide-constructors']),
    '-Wall',
    '-fdebug-macro',
    // As in hosted C; a bare-metal target would leave errno alone.
    '-fmath-errno',
    ...splitFlags(service).compile,
    // Clang would take MAIN.C for C++.
    ...(source.endsWith('.C') ? ['-xc'] : []),
  ];
}

export async function compileService(
  service: Service,
  sources: string[],
  settings: ProgramSettings,
): Promise<Product> {
  const { compiler, arch } = settings;
  const objects = await Promise.all(
    sources.map((source) =>
      compiler.compile(source, compileFlags(service, source, settings), service.folder),
    ),
  );
  const diagnostics = objects.flatMap((object) => object.diagnostics);
  const files = objects.flatMap((object) => object.file ?? []);
  if (files.length < objects.length) return { diagnostics };

  const inputs = [...files, ...guestLibraries(arch)];
  const place = service.placeOf('Sources');
  const linked = await compiler.link(inputs, splitFlags(service).link, service.folder, place);
  return { file: linked.file, diagnostics: [...diagnostics, ...linked.diagnostics] };
}

/** Runs a service's `Command`, if it has one. It is the project's own, so it gets a shell. */
export async function runBuildCommand(service: Service, settings: ProgramSettings): Promise<void> {
  const command = service.setting('Command');
  if (!command) return;
  if (!service.setting('Executable')) {
    fail(command.place, 'Command needs an Executable=, the ELF that it makes');
  }
  const { succeeded, output } = await runProcess(command.value, [], {
    cwd: service.folder,
    shell: true,
    signal: settings.signal,
    env: { ...process.env, KERNITE_ARCH: settings.arch },
  });
  if (!succeeded) fail(command.place, `the command failed: ${command.value}\n${output}`.trimEnd());
}
