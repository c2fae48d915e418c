import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { demangle } from '../../debug-adapter/symbols/demangle';

const SYMBOLS = readFileSync(path.join(__dirname, 'fixtures/symbols.txt'), 'utf8')
  .trim()
  .split('\n');

test('Rust symbols of both schemes read as c++filt reads them', () => {
  const answers = execFileSync('c++filt', ['--no-verbose', '--format=rust', ...SYMBOLS]);
  expect(SYMBOLS.map(demangle)).toEqual(String(answers).trim().split('\n'));
});

test.each(['main', '_R', '_RNvC', '_RB_', '_RINvC1a1fB_E', '_ZN3foo3barE', '_ZN99xE'])(
  '%s is not a Rust symbol',
  (symbol) => expect(demangle(symbol)).toBeUndefined(),
);
