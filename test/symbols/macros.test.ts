import { describe, expect, test } from 'vitest';
import { complete, evaluate } from '../../debug-adapter/expression';
import type { LinuxBuild } from './support/linux';
import { snapshotsOfC } from './support/snapshot';

const SOURCE = `#include <stdint.h>
#define COUNT 3
#define LAST (COUNT - 1)
#define UNGUARDED 1 + 1
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define LENGTH(array) (sizeof(array) / sizeof *(array))
#define NOTHING() 0
#define GREETING "a; #1"
#define NAME(x) #x
#define forever forever + 1
#define TWICE(x) (x + x)
#define PASTED(a, b) a ## b
#define STAGE 1
int early(void) {
  return STAGE; // early
}
#undef STAGE
#define STAGE 2
int main(void) {
  int items[COUNT] = {4, early(), 9};
  return items[0]; // late
}
#undef COUNT
#define AFTERWARDS 1`;

describe.each<LinuxBuild>([
  { compiler: 'clang', flags: ['-fdebug-macro'] },
  { compiler: 'clang', flags: ['-fdebug-macro', '-gdwarf-4'] },
  { compiler: 'gcc', flags: ['-g3'] },
  { compiler: 'gcc', flags: ['-g3', '-gdwarf-4'] },
])('$compiler $flags', (build) => {
  const run = snapshotsOfC(SOURCE, build);
  const shown = (text: string, mark = 'late') => evaluate(run.framesAt(mark)[0], text).display();

  test.each([
    ['items[LAST]', '9'],
    ['UNGUARDED * 5', '6'],
    ['MAX(MAX(1, items[0]), (2))', '4'],
    ['LENGTH(items) + NOTHING()', '3'],
    ['GREETING', '"a; #1"'],
    ['PASTED(ite, ms)[PASTED(LA, ST)]', '9'],
    ['UINT32_MAX', '4294967295'],
  ])('%s is %s', (text, value) => expect(shown(text)).toBe(value));

  test('a macro means what it does at the line of the frame', () => {
    expect([shown('STAGE', 'early'), shown('STAGE', 'late')]).toEqual(['1', '2']);
    expect(() => shown('AFTERWARDS')).toThrow("no variable named 'AFTERWARDS'");
  });

  test.each([
    ['MAX(1)', 'the macro is written MAX(a, b)'],
    ['MAX(1, 2', "expected ')' at the end"],
    ['NAME(x)', 'the macro NAME is not a plain expression: #x'],
    ['forever', "no variable named 'forever'"],
    [`${'TWICE('.repeat(30)}1${')'.repeat(30)}`, 'expands to more than 4096 tokens'],
  ])('refusal %#', (text, message) => expect(() => shown(text)).toThrow(message));

  test('macros are completed', () => {
    expect(complete(run.framesAt('late')[0], 'GREE').items).toMatchObject([{ label: 'GREETING' }]);
  });
});
