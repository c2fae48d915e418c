import { count, hex } from '../protocol/format';
import type { Frame } from '../symbols';
import { isLibrarySource, isOwnFrame } from '../target/module';
import { place } from './words';

const MAX_LINES = 24;

/** Drops the start-up code that called `main`. */
export function upToMain(frames: Frame[]): Frame[] {
  const main = frames.findIndex(
    (frame, index) =>
      frame.name === 'main' && !(frames[index + 1] && isOwnFrame(frames[index + 1])),
  );
  return main < 0 ? frames : frames.slice(0, main + 1);
}

/** One line for each frame, with direct recursion folded. */
export function formatBacktrace(frames: Frame[]): string[] {
  const lines: string[] = [];
  let index = 0;
  while (index < frames.length && lines.length < MAX_LINES) {
    const text = describeFrame(frames[index]);
    const first = index;
    while (index < frames.length && describeFrame(frames[index]) === text) index++;
    lines.push(`#${first} ${text}${index - first > 1 ? ` (${index - first} times)` : ''}`);
  }
  if (index < frames.length) lines.push(`... and ${count(frames.length - index, 'more frame')}`);
  return lines;
}

function describeFrame({ name, source, pc, function: known }: Frame): string {
  if (!source) return known ? `${name} at ${hex(pc)}` : name;
  const inLibrary = isLibrarySource(source.file);
  return inLibrary ? `${name} (library)` : `${name} at ${place(source)}`;
}
