import { readRecording } from '../debug-adapter/recording/file';
import type { HostFlags } from './options';
import { execute } from './run';

/** `kernite replay`: repeats a recorded run, and returns its exit status. */
export async function replay(file: string, flags: HostFlags): Promise<number> {
  const recording = readRecording(file);
  const status = await execute(recording.setup, flags, recording);
  if (recording.end.failure) console.error(`kernite: ${recording.end.failure}`);
  return status;
}
