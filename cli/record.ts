import { accessSync, constants, mkdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { writeRecording } from '../debug-adapter/recording/file';
import type { RecordedEnd } from '../debug-adapter/recording/recording';
import type { LogEntries } from '../debug-adapter/recording/run-log';
import { gatherSources } from '../debug-adapter/recording/sources';
import { SourcePaths } from '../debug-adapter/session/source-paths';
import type { RunSetup } from '../debug-adapter/target/setup';
import { fail } from '../toolchain/diagnostic';
import { describeFileError } from '../toolchain/files';

/** A bad path is better found before the run than after it. */
export function checkWritable(file: string): void {
  const folder = path.dirname(path.resolve(file));
  let problem: string | undefined;
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    // The finished recording is renamed into place, which would replace a device too.
    if (statSync(file, { throwIfNoEntry: false })?.isFile() === false) {
      problem = 'it is not a regular file';
    }
  } catch (error) {
    problem = describeFileError(error);
  }
  if (problem) fail({}, `cannot write ${file}: ${problem}`);
}

export function saveRecording(
  file: string,
  setup: RunSetup,
  log: LogEntries,
  end: RecordedEnd,
): void {
  writeRecording(file, {
    setup,
    log,
    end,
    sources: gatherSources(setup.images, new SourcePaths()),
  });
}
