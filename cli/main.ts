import { Command, CommanderError } from 'commander';
import manifest from '../package.json';
import { BuildError, formatDiagnostic } from '../toolchain';
import { createProject, TEMPLATES } from '../toolchain/templates';
import { build } from './build';
import { ExitStatus } from '../toolchain/exit-status';
import { type RunFlags, withBuildFlags, withRunFlags } from './options';

const PROGRAM = 'a folder with *.service files, one .c file, or one ELF';

const kernite = new Command('kernite')
  .description('Build, run and debug systems on the Kernite microkernel.')
  .version(manifest.version)
  .exitOverride();

// Each command loads its own code, so that none waits for another's.
withRunFlags(kernite.command('run').argument('<program>', PROGRAM))
  .option('--stats', 'print counters when the run ends')
  .option('--trace <file>', 'write the timeline as Trace Event JSON, which Perfetto opens')
  .description("build and boot a program; the serial port is this terminal's input and output")
  .action(async (program: string, flags: RunFlags) => {
    const { run } = await import('./run');
    process.exitCode = await run(program, flags);
  });

withBuildFlags(kernite.command('build').argument('<program>', PROGRAM))
  .description('compile a program and write its ELFs and initrd')
  .option('--out <folder>', 'where to write them (default: .kernite/ARCH beside the program)')
  .action(build);

kernite
  .command('new')
  .description('start a project from a template')
  .argument('<template>', Object.keys(TEMPLATES).join(', '))
  .argument('<folder>', 'where to put it; no file is overwritten')
  .action((template: string, folder: string) => {
    for (const file of createProject(template, folder)) console.error(`wrote ${file}`);
  });

withRunFlags(kernite.command('test').argument('[folder]', 'where to look', '.'))
  .description('run each project that has an expected.txt, and compare its output with that')
  .option('--junit <file>', 'also write the results as JUnit XML')
  .action(async (folder: string, flags: RunFlags) => {
    const { test } = await import('./test');
    process.exitCode = await test(folder, flags);
  });

kernite
  .command('dap')
  .description('serve the Debug Adapter Protocol on standard input and output')
  .action(async () => {
    const { serveDap } = await import('../debug-adapter');
    await serveDap(process.stdin, process.stdout);
    process.exit();
  });

// The reader has had enough, as `head` has after ten lines.
process.stdout.on('error', () => process.exit(ExitStatus.BROKEN_PIPE));

// Left to itself, Commander would misread the arguments under the editor's `node -e`.
kernite.parseAsync(process.argv).catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : ExitStatus.BAD_INPUT;
  } else if (error instanceof BuildError) {
    console.error(error.diagnostics.map(formatDiagnostic).join('\n'));
    process.exitCode = ExitStatus.BAD_INPUT;
  } else {
    throw error;
  }
});
