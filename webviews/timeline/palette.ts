import type { MarkKind, SliceStyle } from '../../debug-adapter/protocol/models/timeline';
import { resolveColour } from '../common/use-theme';

const tint = (hue: string, percent: number): string =>
  `color-mix(in srgb, var(--${hue}) ${percent}%, var(--ground))`;

/** `height` is a share of the bar's, so that the states differ in shape as well as in colour. */
export const SLICE_LOOKS: Record<SliceStyle, { colour: string; height: number; name: string }> = {
  running: { colour: tint('green', 52), height: 1, name: 'running' },
  ready: { colour: tint('yellow', 60), height: 0.55, name: 'ready' },
  blocked: { colour: tint('text', 22), height: 0.12, name: 'blocked' },
  outOfBudget: { colour: tint('red', 60), height: 0.3, name: 'out of budget' },
  inherited: { colour: tint('purple', 100), height: 0.16, name: 'inherited deadline' },
  offline: { colour: tint('text', 14), height: 1, name: 'offline' },
  syscall: { colour: tint('blue', 36), height: 1, name: 'syscall' },
  fastpath: { colour: tint('teal', 58), height: 0.8, name: 'fastpath' },
  refused: { colour: tint('red', 62), height: 1, name: 'refused' },
};

export const MARK_LOOKS: Record<MarkKind, { glyph: string; hue: string; name: string }> = {
  fault: { glyph: '✖', hue: 'red', name: 'fault' },
  miss: { glyph: '▼', hue: 'red', name: 'deadline missed' },
  deadline: { glyph: '▽', hue: 'dim', name: 'new deadline' },
  pageIn: { glyph: '•', hue: 'orange', name: 'page fault resolved' },
  interrupt: { glyph: '◆', hue: 'yellow', name: 'IRQ' },
  migration: { glyph: '↕', hue: 'purple', name: 'migration' },
  timers: { glyph: '◷', hue: 'teal', name: 'timer delegation' },
};

const THREAD_HUES = ['blue', 'purple', 'orange', 'teal', 'yellow', 'green'];

export interface Palette {
  slices: Record<SliceStyle, string>;
  marks: Record<MarkKind, string>;
  /** For the project's threads, in the order of their tracks. */
  threads: string[];
  otherThread: string;
  text: string;
  dim: string;
  line: string;
  grid: string;
  ground: string;
  band: string;
  accent: string;
  font: string;
}

function resolveEach<Key extends string, Look>(
  looks: Record<Key, Look>,
  colourOf: (look: Look) => string,
): Record<Key, string> {
  const entries = Object.entries<Look>(looks).map(([key, look]) => [
    key,
    resolveColour(colourOf(look)),
  ]);
  return Object.fromEntries(entries) as Record<Key, string>;
}

export function readPalette(): Palette {
  return {
    slices: resolveEach(SLICE_LOOKS, (look) => look.colour),
    marks: resolveEach(MARK_LOOKS, (look) => `var(--${look.hue})`),
    threads: THREAD_HUES.map((hue) => resolveColour(tint(hue, 50))),
    otherThread: resolveColour(tint('text', 24)),
    text: resolveColour('var(--text)'),
    dim: resolveColour('var(--dim)'),
    line: resolveColour('var(--line)'),
    grid: resolveColour(tint('text', 8)),
    ground: resolveColour('var(--ground)'),
    band: resolveColour('var(--raised)'),
    accent: resolveColour('var(--vscode-focusBorder)'),
    font: getComputedStyle(document.body).fontFamily,
  };
}
