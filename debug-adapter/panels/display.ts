import { createHash } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import type { Machine } from '../../emulator';
import type { DisplayModel } from '../protocol/models/machine';

export function displayModel({ layout, ram, keyboard }: Machine, seen?: string): DisplayModel {
  const { base, width, height, pitch } = layout.framebuffer;
  const bytes = ram.read(base, pitch * height);
  const digest = createHash('sha1').update(bytes).digest('base64');
  const pixels = digest === seen ? undefined : deflateSync(bytes, { level: 1 }).toString('base64');
  return { width, height, hasKeyboard: keyboard !== undefined, digest, pixels };
}
