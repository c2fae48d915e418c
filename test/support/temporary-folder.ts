import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** Gives a whole run of tests one temporary folder, and removes it afterwards. */
export default function setup() {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'kernite-'));
  process.env.TMPDIR = process.env.TEMP = folder;
  return () => rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
}
