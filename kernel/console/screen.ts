import type { Kernel } from '../kernel';
import { GLYPH_HEIGHT, GLYPH_WIDTH, glyphOf } from './font';

const SCALE = 2;
const CELL_WIDTH = (GLYPH_WIDTH + 1) * SCALE;
const CELL_HEIGHT = (GLYPH_HEIGHT + 1) * SCALE;
const INK = 0xc0c0c0;
const PIXEL_BYTES = 4;
const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;

/** Draws text on the framebuffer. At the bottom it starts again at the top, rather than scroll. */
export function drawText(kernel: Kernel, bytes: Uint8Array): void {
  const { console: cursor } = kernel;
  if (!cursor.enabled) return;
  const columns = Math.floor(kernel.machine.layout.framebuffer.width / CELL_WIDTH);
  for (const byte of bytes) {
    if (byte === CARRIAGE_RETURN) cursor.column = 0;
    else if (byte === LINE_FEED || cursor.column === columns) startLine(kernel);
    if (byte !== CARRIAGE_RETURN && byte !== LINE_FEED) drawGlyph(kernel, glyphOf(byte));
  }
}

function startLine({ console: cursor, ram, machine }: Kernel): void {
  const { base, height, pitch } = machine.layout.framebuffer;
  cursor.column = 0;
  cursor.row = (cursor.row + 1) % Math.floor(height / CELL_HEIGHT);
  ram.zero(base + cursor.row * CELL_HEIGHT * pitch, CELL_HEIGHT * pitch);
}

function drawGlyph({ console: cursor, ram, machine }: Kernel, rows: readonly number[]): void {
  const { base, pitch } = machine.layout.framebuffer;
  const corner =
    base + cursor.row * CELL_HEIGHT * pitch + cursor.column++ * CELL_WIDTH * PIXEL_BYTES;
  const first = ram.willWrite(corner, GLYPH_HEIGHT * SCALE * pitch) / PIXEL_BYTES;
  for (let y = 0; y < GLYPH_HEIGHT * SCALE; y++) {
    const row = rows[Math.floor(y / SCALE)];
    for (let x = 0; x < GLYPH_WIDTH * SCALE; x++) {
      const inked = (row >> (GLYPH_WIDTH - 1 - Math.floor(x / SCALE))) & 1;
      ram.words[first + (y * pitch) / PIXEL_BYTES + x] = inked * INK;
    }
  }
}
