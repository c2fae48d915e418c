import { Command, CommanderError } from 'commander';
import manifest from '../package.json';
import { BuildError, formatDiagnostic } from '../toolchain';
import { build } from './build';
import { ExitStatus } from './exit-status';
import { withBuildFlags } from './options';

const kernite = new Command('kernite')
  .description('Build, run and debug systems on the Kernite microkernel.')
  .version(manifest.version)
  .exitOverride();

withBuildFlags(kernite.command('build'))
  .description('compile a program and write its ELFs and initrd')
  .option('--out <folder>', 'where to write them (default: .kernite/ARCH beside the program)')
  .action(build);

kernite.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : ExitStatus.BAD_INPUT;
  } else if (error instanceof BuildError) {
    console.error(error.diagnostics.map(formatDiagnostic).join('\n'));
    process.exitCode = ExitStatus.BAD_INPUT;
  } else {
    throw error;
  }
});
