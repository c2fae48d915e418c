import path from 'node:path';
import { expect, test } from 'vitest';
import { runNatively } from './native';
import { ARCHITECTURES, boot } from './session';

/** In units in the last place, of which rounding alone costs 0.5. */
function allowedError(name: string, precision: number) {
  // In binary128 the reference has no digits to spare, and glibc documents up to 5 units for it.
  if (precision === 113) return 5;
  return name === 'lgamma' ? 1 : 0.51;
}

test.each(ARCHITECTURES)('math functions on %s agree with a wider reference', async (arch) => {
  const { stdout, status } = (await boot('math/sample.c', { arch })).run();
  expect(status).toBe(0);

  const errors = runNatively(path.join(__dirname, 'math/measure-error.c'), stdout).stdout;
  const samples = stdout.trim().split('\n');
  const verdicts = errors.trim().split('\n');
  expect(verdicts).toHaveLength(samples.length);
  const inaccurate = verdicts.flatMap((verdict, index) => {
    const [name, precision, error] = verdict.split(' ');
    return Number(error) <= allowedError(name, Number(precision))
      ? []
      : `${samples[index]}: ${error}`;
  });
  expect(inaccurate).toEqual([]);
});
