/** A launch configuration. Numbers may also come as strings, as variable substitution gives. */
export interface LaunchSettings {
  /** A folder with service files, one source file, or one ELF. */
  program?: string;
  /** A recording to replay, in place of a program. */
  recording?: string;
  arch?: 'x86_64' | 'aarch64';
  cpus?: number | string;
  /** In MiB. */
  memory?: number | string;
  seed?: number | string;
  init?: boolean;
  stopOnEntry?: boolean;
  optimize?: boolean;
  /** From a folder as the debug information names it to where it is now. */
  sourceMap?: Record<string, string>;
  /** With `realtime`, virtual time never runs ahead of the clock. */
  pace?: 'realtime' | 'fast';
}
