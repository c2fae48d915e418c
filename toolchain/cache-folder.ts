import { createHash } from 'node:crypto';
import os from 'node:os';
import path from 'node:path';

function platformCacheFolder(): string {
  const { LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (process.platform === 'win32' && LOCALAPPDATA) return LOCALAPPDATA;
  if (process.platform === 'darwin') return path.join(os.homedir(), 'Library', 'Caches');
  return XDG_CACHE_HOME || path.join(os.homedir(), '.cache');
}

export function cacheFolder(): string {
  const chosen = process.env.KERNITE_CACHE;
  return path.resolve(chosen || path.join(platformCacheFolder(), 'kernite-lab'), 'builds');
}

/** A file name that stands for these contents. */
export function digest(data: string | Uint8Array): string {
  return createHash('sha256').update(data).digest('hex').slice(0, 32);
}
