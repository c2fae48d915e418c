import type { Readable, Writable } from 'node:stream';

export { CrashReporter } from './explain/crash-report';

/** Serves one debug session over DAP. Resolves when the client disconnects or the input ends. */
export async function serveDap(input: Readable, output: Writable): Promise<void> {
  // Loaded on demand, so that a plain run does not pay for the debugger.
  const { serve } = await import('./session/adapter');
  return serve(input, output);
}
