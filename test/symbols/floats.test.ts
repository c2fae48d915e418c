import { execFileSync } from 'node:child_process';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  BINARY32,
  BINARY64,
  decodeFloat,
  encodeFloat,
  floatFormat,
  formatFloat,
} from '../../debug-adapter/values/floats';
import { writeProject } from '../support/guest';

const bytesOf = (array: Float32Array | Float64Array) => new Uint8Array(array.buffer);

test('doubles convert to and from the narrower formats as the host converts them', () => {
  const property = fc.property(
    fc.oneof(
      fc.double({ noNaN: true }),
      fc.float({ noNaN: true }).map((x) => x * 1.0000001),
    ),
    (x) => {
      expect(encodeFloat(x, BINARY64)).toEqual(bytesOf(Float64Array.of(x)));
      expect(encodeFloat(x, BINARY32)).toEqual(bytesOf(Float32Array.of(x)));
      expect(decodeFloat(encodeFloat(x, BINARY32), BINARY32)).toBe(Math.fround(x));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test.each([
  ['float', 4, 4, 'strtof'],
  ['long double', 16, 10, 'strtold'],
  ['_Float128', 16, 16, 'strtof128'],
])('glibc reads our text for a %s back as the same bits', (name, size, used, parse) => {
  const samples = fc.sample(fc.uint8Array({ minLength: used, maxLength: used }), {
    seed: 1,
    numRuns: 150,
  });
  // An x87 number is valid only if its leading bit is set exactly when it is normal.
  if (used === 10)
    samples.forEach(
      (bytes) => (bytes[7] = (bytes[7] & 0x7f) | (bytes[8] || bytes[9] & 0x7f ? 0x80 : 0)),
    );
  const format = floatFormat(name, size, 'x86_64');
  const numbers = samples.filter((bytes) => formatFloat(bytes, format) !== 'nan');
  const cwd = writeProject({
    'main.c': `#define _GNU_SOURCE
      #include <stdio.h>
      #include <stdlib.h>
      int main(int count, char **texts) {
        for (int i = 1; i < count; i++) { ${name} x = ${parse}(texts[i], 0); fwrite(&x, ${used}, 1, stdout); }
      }`,
  });
  execFileSync('gcc', ['main.c'], { cwd });
  const read = execFileSync(
    path.join(cwd, 'a.out'),
    numbers.map((bytes) => formatFloat(bytes, format)),
  );
  expect(read).toEqual(Buffer.concat(numbers));
});

test.each([
  [0.1, '0.1'],
  [100, '100'],
  [16777216, '16777216'],
  [1e-7, '1e-7'],
  [3.4028234663852886e38, '3.4028235e+38'],
  [-1e39, '-inf'],
])('the float %d is written %s', (value, text) => {
  expect(formatFloat(bytesOf(Float32Array.of(value)), BINARY32)).toBe(text);
});
