// Runs `npm ci` unless node_modules already matches the lock file. Plain JavaScript, because
// in a fresh clone nothing that could run TypeScript is there yet.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';

const root = path.dirname(import.meta.dirname);
const readJson = (...parts) => JSON.parse(readFileSync(path.join(root, ...parts), 'utf8'));

function isInstalled([folder, { version, optional }]) {
  if (folder === '') return true;
  if (!existsSync(path.join(root, folder, 'package.json'))) return optional === true;
  return readJson(folder, 'package.json').version === version;
}

if (!Object.entries(readJson('package-lock.json').packages).every(isInstalled)) {
  const options = { cwd: root, stdio: 'inherit', shell: true };
  process.exitCode = spawnSync('npm ci --include=dev --ignore-scripts', options).status ?? 1;
}
