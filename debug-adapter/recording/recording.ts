import type { RunSetup } from '../target/setup';
import type { LogEntries } from './run-log';

/** Where a recording stops. */
export interface RecordedEnd {
  instant: number;
  /** The machine could have gone on: the run timed out, was interrupted, or was saved midway. */
  isCut: boolean;
  /** What `kernite explore` found wrong with the run. */
  failure?: string;
}

/** A run, with all that it takes to repeat and debug it on another machine. */
export interface Recording {
  setup: RunSetup;
  log: LogEntries;
  end: RecordedEnd;
  /** By their names in the debug information. */
  sources: ReadonlyMap<string, Uint8Array>;
}

/** A recording is damaged, too new or cannot be written, or a replay of it diverges. */
export class RecordingError extends Error {}
