import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeC } from '../support/guest';
import { debug } from './session';

// Its result depends on exactly how the two threads interleave, and on the clock.
const RACE = writeC(`
#include <stdio.h>
#include <trona.h>
volatile unsigned mixed;
void stir(unsigned by) {
    unsigned seen = mixed;
    mixed = seen * 31 + by;
}
void *work(void *by) {
    for (int i = 0; i < 400; i++) {
        stir((unsigned long)by);
        if (i % 70 == 0) trona_sleep(1000);
    }
    return 0;
}
int main(void) {
    struct trona_thread *other;
    trona_thread_create(&other, 0, work, (void *)1);
    work((void *)2);
    trona_thread_join(other, 0);
    printf("%u at %lu\\n", mixed, (unsigned long)trona_uptime());
    return 0;
}`);

const COMMANDS = ['continue', 'next', 'stepIn', 'stepOut', 'stepBack', 'reverseContinue'];

test('no mix of breakpoints, steps and going back changes a run', async () => {
  const machine = fc.record({ cpus: fc.integer({ min: 1, max: 4 }), seed: fc.nat(1000) });
  const request = fc.record({
    command: fc.constantFrom(...COMMANDS),
    granularity: fc.constantFrom('line', 'instruction'),
  });
  const requests = fc.array(request, { minLength: 8, maxLength: 16 });
  const property = fc.asyncProperty(machine, requests, async (machine, requests) => {
    const settings = { ...machine, init: true, memory: 32 };
    const undisturbed = await debug(RACE, { ...settings, noDebug: true, jit: false });

    const session = await debug(RACE, {
      ...settings,
      breakAt: [{ at: 'mixed = seen', hitCondition: '%90' }],
    });
    await session.watch('mixed', { condition: 'mixed % 64 == 0' });
    await session.filter({ shutdown: '' });
    for (const { command, granularity } of requests) {
      if (!session.stopped.text?.includes('shut down')) await session.run(command, { granularity });
    }
    while ((await session.run('continue')) !== 'exited 0');
    expect(session.output()).toMatch(/^\d+ at \d+\n$/);
    expect(session.output()).toBe(undisturbed.output());
  });
  await fc.assert(property, { numRuns: 3, seed: 1, endOnFailure: true });
});
