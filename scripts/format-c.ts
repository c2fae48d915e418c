// Formats the project's C with clang-format. With --check, only lists what it would change.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import { ROOT, script } from './host';

script(async () => {
  const { format } = await import('@wasm-fmt/clang-format');
  const style = readFileSync(path.join(ROOT, '.clang-format'), 'utf8');
  const check = process.argv.includes('--check');
  const unformatted: string[] = [];
  for (const name of globSync('{bench,samples,templates,userland}/**/*.{c,h}', { cwd: ROOT })) {
    const file = path.join(ROOT, name);
    const text = readFileSync(file, 'utf8');
    const formatted = format(text, name, style);
    if (formatted === text) continue;
    if (check) unformatted.push(name);
    else writeFileSync(file, formatted);
  }
  if (unformatted.length > 0) throw new Error(`Run npm run format for:\n${unformatted.join('\n')}`);
});
