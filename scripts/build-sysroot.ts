// Prebuilds userland/ into dist/sysroot. Arguments, if any, name the architectures to build.
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import { type Architecture, ARCHITECTURES, generateCHeader } from '../kernel/abi';
import { Compiler, COMPILER_VERSION, type Product, targetFlags } from '../toolchain/compiler';
import { BuildError, errorAt, formatDiagnostic } from '../toolchain/diagnostic';
import { writeAtomically } from '../toolchain/files';
import { LIBRARY_SOURCES, PACKAGE_ROOT, SYSROOT, sysrootFor } from '../toolchain/installation';
import { guestLibraries } from '../toolchain/service-program';

// Everything is compiled in the sysroot by relative names, so no product mentions this checkout.
const USERLAND = path.join(PACKAGE_ROOT, 'userland');
const GUEST_FLAGS = [
  `-ffile-compilation-dir=${path.posix.dirname(LIBRARY_SOURCES.debugRoot)}`,
  '-O2',
  '-Wall',
  '-Wextra',
  '-Werror',
  '-fno-math-errno',
  '-ffunction-sections',
  '-fdata-sections',
];

const compiler = new Compiler();
const written = new Set<string>();

function put(file: string, contents: Buffer): void {
  written.add(file);
  if (!existsSync(file) || !readFileSync(file).equals(contents)) writeAtomically(file, contents);
}

function filesBelow(folder: string, pattern = '**', ignore: string[] = []): string[] {
  return globSync(pattern, { cwd: folder, ignore }).sort();
}

function removeStale(folder: string): void {
  for (const name of filesBelow(folder)) {
    const file = path.join(folder, name);
    if (!written.has(file)) rmSync(file);
  }
}

function subfolders(group: string): { name: string; folder: string }[] {
  const parent = path.join(LIBRARY_SOURCES.folder, group);
  const names = existsSync(parent) ? readdirSync(parent) : [];
  return names
    .map((name) => ({ name, folder: path.join(parent, name) }))
    .filter(({ folder }) => filesBelow(folder, '**/*.{c,S}').length > 0);
}

function fileOf({ file, diagnostics }: Product): string {
  if (file === undefined || diagnostics.length > 0) throw new BuildError(diagnostics);
  return file;
}

function copySources(): void {
  for (const name of filesBelow(USERLAND)) {
    put(path.join(LIBRARY_SOURCES.folder, name), readFileSync(path.join(USERLAND, name)));
  }
  const header = path.join(LIBRARY_SOURCES.folder, 'include', 'trona', 'abi.h');
  put(header, Buffer.from(generateCHeader()));
  removeStale(LIBRARY_SOURCES.folder);
}

async function compileFolder(
  folder: string,
  arch: Architecture,
  more: string[],
): Promise<string[]> {
  const foreign = ARCHITECTURES.filter((other) => other !== arch).map((other) => `**/${other}`);
  const target = targetFlags(arch, 'userland/include', compiler.files.headers);
  const flags = [...target, ...GUEST_FLAGS, '-Iuserland/lib', ...more];
  const objects = await Promise.all(
    filesBelow(folder, '**/*.{c,S}', foreign).map((name) =>
      compiler.compile(path.join(folder, name), flags, SYSROOT),
    ),
  );
  const diagnostics = objects.flatMap((object) => object.diagnostics);
  if (diagnostics.length > 0) throw new BuildError(diagnostics);
  return objects.map(fileOf);
}

async function buildCompilerRuntime(arch: Architecture): Promise<string> {
  const zigLib = path.dirname(compiler.files.headers);
  const flags = ['-target', `${arch}-freestanding-none`, '-OReleaseFast', '-fstrip'];
  flags.push('-ffunction-sections', '-fdata-sections', '-fno-compiler-rt');
  const { file, output } = await compiler.cache.run({
    key: [COMPILER_VERSION, 'compiler_rt', ...flags],
    cwd: zigLib,
    run: async (archive) => {
      const scratch = path.dirname(archive);
      const folders = ['--zig-lib-dir', '.', '--cache-dir', scratch, '--global-cache-dir', scratch];
      const args = ['build-lib', 'compiler_rt.zig', ...flags, ...folders, `-femit-bin=${archive}`];
      return { ...(await compiler.tool(args, zigLib)), inputs: [] };
    },
  });
  return fileOf({ file, diagnostics: file ? [] : [errorAt({}, output)] });
}

async function buildFor(arch: Architecture): Promise<void> {
  const install = (name: string, file: string): void =>
    put(path.join(sysrootFor(arch), name), readFileSync(file));

  const libraries = subfolders('lib').map(async ({ name, folder }) => {
    // In a hosted build, the loop in memset would become a call to memset.
    const objects = await compileFolder(folder, arch, ['-ffreestanding']);
    install(`lib/lib${name}.a`, fileOf(await compiler.archive(objects, SYSROOT)));
  });
  const runtime = buildCompilerRuntime(arch).then((file) => install('lib/libcompiler_rt.a', file));
  await Promise.all([...libraries, runtime]);
  removeStale(path.join(sysrootFor(arch), 'lib'));

  const archives = guestLibraries(arch).map((file) => path.relative(SYSROOT, file));
  const programs = [...subfolders('servers'), ...subfolders('programs')];
  await Promise.all(
    programs.map(async ({ name, folder }) => {
      const inputs = [...(await compileFolder(folder, arch, [])), ...archives];
      const elf = await compiler.link(inputs, [], SYSROOT, { file: folder });
      install(`initrd/bin/${name}`, fileOf(elf));
      for (const service of filesBelow(folder, '*.service')) {
        install(`initrd/system/${service}`, path.join(folder, service));
      }
    }),
  );
  removeStale(sysrootFor(arch));
}

async function main(names: string[]): Promise<void> {
  copySources();
  for (const arch of ARCHITECTURES) {
    if (names.length === 0 || names.includes(arch)) await buildFor(arch);
  }
  console.log(`dist/sysroot is up to date (${compiler.cache.misses} steps ran)`);
}

main(process.argv.slice(2)).catch((error: unknown) => {
  if (!(error instanceof BuildError)) throw error;
  const report = error.diagnostics.map(formatDiagnostic).join('\n');
  console.error(report.replaceAll(LIBRARY_SOURCES.folder, USERLAND));
  process.exit(1);
});
