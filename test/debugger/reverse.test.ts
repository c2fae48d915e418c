import { expect, test } from 'vitest';
import { debugC } from './session';

const PROGRAM = `
#include <stdio.h>
int total;
void add(int amount) {
    total += amount;
}
int main(void) {
    puts("start");
    for (int i = 1; i <= 3; i++)
        add(i);
    puts("end");
    return total;
}`;

test('step back goes by lines, over calls, and out to the caller', async () => {
  const session = await debugC(PROGRAM, { breakAt: ['return total'] });
  expect(await session.trace('stepBack stepBack stepBack stepIn stepBack')).toEqual([
    'step init main: puts("end");',
    'step init main: for (int i = 1; i <= 3; i++)',
    'step init main: add(i);',
    'step init add: total += amount;',
    'step init main: add(i);',
  ]);
  expect(await session.evaluate('total')).toBe('3');
  expect(await session.trace('continue continue')).toEqual([
    'breakpoint init main: return total;',
    'exited 6',
  ]);
  expect(session.output()).toBe('start\nend\n');
});

test('step back by instruction undoes a step by instruction', async () => {
  const session = await debugC(PROGRAM, { breakAt: ['add(i)'] });
  const registers = [];
  for (let count = 0; count < 8; count++) {
    registers.push(await session.scope('Registers'));
    await session.run('stepIn', { granularity: 'instruction' });
  }
  for (const expected of registers.reverse()) {
    await session.run('stepBack', { granularity: 'instruction' });
    expect(await session.scope('Registers')).toEqual(expected);
  }
});

test('reverse continue honours conditions, and stops at the start of history', async () => {
  const session = await debugC(PROGRAM, { breakAt: ['return total'] });
  await session.breakAt({ at: 'total +=', condition: 'amount != 2' });
  for (const amount of ['3', '1']) {
    expect(await session.run('reverseContinue')).toBe('breakpoint init add: total += amount;');
    expect(await session.evaluate('amount')).toBe(amount);
  }
  await session.run('reverseContinue');
  expect(session.stopped).toMatchObject({
    reason: 'entry',
    description: 'At the start of history',
  });
  await session.run('continue');
  expect(await session.evaluate('amount')).toBe('1');
});

test('a hit count means the same hit in both directions', async () => {
  const breakAt = [{ at: 'total +=', hitCondition: '2' }, 'return total'];
  const session = await debugC(PROGRAM, { breakAt });
  await session.trace('continue reverseContinue');
  expect(await session.evaluate('amount')).toBe('2');
  await session.trace('reverseContinue continue');
  expect(await session.evaluate('amount')).toBe('2');
});

test('a data breakpoint run backwards finds who wrote', async () => {
  const session = await debugC(PROGRAM, { breakAt: ['return total'] });
  await session.watch('total');
  for (const change of ['3 -> 6', '1 -> 3']) {
    expect(await session.run('reverseContinue')).toBe('data breakpoint init add: total += amount;');
    expect(session.stopped.description).toBe(`init wrote total: ${change}`);
  }
});

test('a slot filter run backwards finds who deleted a cap', async () => {
  const source = `
    #include <trona.h>
    int main(void) {
        trona_untyped_retype(CAP_UNTYPED_START, OBJ_ENDPOINT, 0, 1, 0, 900);
        trona_cnode_delete(CAP_SELF_CSPACE, 900);
        return 0;
    }`;
  const session = await debugC(source, { breakAt: ['return 0'] });
  await session.filter({ slot: 'init:900' });
  expect(await session.trace('reverseContinue reverseContinue')).toEqual([
    'exception init main: trona_cnode_delete(CAP_SELF_CSPACE, 900);',
    'exception init main: trona_untyped_retype(CAP_UNTYPED_START, OBJ_ENDPOINT, 0, 1, 0, 900);',
  ]);
});

test('a change is part of history, and one in the past starts a new future', async () => {
  const session = await debugC(PROGRAM, { breakAt: ['puts("start")', 'return total'] });
  await session.evaluate('total = 100');
  await session.trace('continue reverseContinue reverseContinue continue continue');
  expect(await session.evaluate('total')).toBe('106');
  expect(session.output('console')).not.toContain('new future');

  await session.run('stepBack');
  await session.evaluate('total = 50');
  expect(session.output('console')).toContain('a new future starts here');
  expect(await session.trace('continue continue')).toEqual([
    'breakpoint init main: return total;',
    'exited 50',
  ]);
  expect(session.output()).toBe('start\nend\nend\n');
});

test('an instant can be gone to directly', async () => {
  const session = await debugC(PROGRAM, {
    breakAt: [{ at: 'total +=', hitCondition: '2' }, 'return total'],
  });
  const [, instant] = /instant (\d+)/.exec(await session.evaluate('time'))!;
  await session.run('continue');
  expect(await session.run('kernite/goTo', { instant })).toBe('goto init add: total += amount;');
  expect(await session.evaluate('total')).toBe('1');
});
