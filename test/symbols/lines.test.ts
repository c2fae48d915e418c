import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { containsAddress, Program } from '../../debug-adapter/symbols';
import { buildForLinux, type LinuxBuild } from './support/linux';

const FILES = {
  'main.c': `#include "include/helper.h"

int unused(int n) {
  return n * 3;
}

int count(int limit)
{
  int total = 0;

  for (int i = 0; i < limit; i++)
    total += doubled(i);
  return doubled(total);
}

int stub(void);
int main(void) { return count(stub()); }
`,
  'include/helper.h': `static inline __attribute__((always_inline)) int doubled(int n) {
  return 2 * n;
}
`,
  'stub.S': `  .globl stub
stub:
  mov $3, %eax
  ret
  .section .note.GNU-stack, "", @progbits
`,
};

const linkFlags = ['-no-pie', '-Wl,--gc-sections'];
const BUILDS = (['gcc', 'clang'] as const).flatMap((compiler) =>
  ['-gdwarf-4', '-gdwarf-5'].map((version): LinuxBuild => ({
    compiler,
    flags: [version, '-ffunction-sections'],
    linkFlags,
  })),
);

const LINES: [string, string, number, number][] = [
  ['a statement', 'main.c', 9, 9],
  ['a blank line', 'main.c', 10, 11],
  ['the head of a function', 'main.c', 7, 9],
  ['a line inlined twice', 'include/helper.h', 2, 2],
  ['assembly', 'stub.S', 4, 4],
];
const FUNCTIONS = ['count', 'doubled', 'stub'];

/** For each of those lines and functions, the addresses where GDB puts a breakpoint. */
function gdbBreakpoints(executable: string) {
  const locations = [...LINES.map(([, file, line]) => `${file}:${line}`), ...FUNCTIONS];
  const commands = locations.flatMap((location) => [
    `break ${location}`,
    'info breakpoints',
    'delete',
  ]);
  const args = ['-nx', '-batch', ...commands.flatMap((command) => ['-ex', command]), executable];
  const [, ...tables] = execFileSync('gdb', args, { encoding: 'utf8' }).split(/^Num /m);
  const addresses = tables.map((table) => table.match(/0x[\da-f]{16}/g)?.map(Number));
  return new Map(locations.map((location, index) => [location, addresses[index]]));
}

describe.each(BUILDS)('$compiler $flags', (build) => {
  const executable = buildForLinux(FILES, build);
  const program = new Program(readFileSync(executable));
  const inGdb = gdbBreakpoints(executable);
  const file = (name: string) => path.join(path.dirname(executable), name);

  test('source files have their full paths', () => {
    expect(program.sourceFiles()).toEqual(expect.arrayContaining(Object.keys(FILES).map(file)));
    expect(program.problems).toEqual([]);
  });

  test.each(LINES)('a breakpoint on %s goes where GDB puts it', (_, name, line, moved) => {
    const addresses = inGdb.get(`${name}:${line}`);
    expect(program.resolveLine(file(name), line)).toEqual({ line: moved, addresses });
  });

  test('function breakpoints go where GDB puts them', () => {
    for (const name of FUNCTIONS) {
      expect(program.functionBreakpoints(name)).toEqual(inGdb.get(name));
    }
  });

  test('a discarded function has no code, and neither has the end of the file', () => {
    expect(program.resolveLine(file('main.c'), 4)).toBeUndefined();
    expect(program.resolveLine(file('main.c'), 18)).toBeUndefined();
    expect(program.functionBreakpoints('unused')).toEqual([]);
    expect(program.lineAt(4)).toBeUndefined();
    expect(program.linesWithCode(file('main.c'))).toEqual(
      expect.arrayContaining([9, 11, 12, 13, 17]),
    );
    expect(program.linesWithCode(file('main.c'))).not.toContain(4);
  });

  test('inlined code belongs to its header, and knows where it was called', () => {
    const addresses = program.resolveLine(file('include/helper.h'), 2)?.addresses ?? [];
    const calls = addresses.flatMap((address) => program.inlinedCallsAt(address));
    expect(calls.map(({ name, callSite }) => `${name} ${callSite?.line}`)).toEqual([
      'doubled 12',
      'doubled 13',
    ]);
    expect(containsAddress(program.codeRangesOf(file('include/helper.h')), addresses[0])).toBe(
      true,
    );
    expect(containsAddress(program.codeRangesOf(file('main.c')), addresses[0])).toBe(false);
  });
});

test.each([
  ['C:\\Users\\Zoë\\lab', 'C:/Users/Zoë/lab/include/helper.h'],
  ['\\\\server\\share', '//server/share/include/helper.h'],
  ['/home/a b/../lab/.', '/home/lab/include/helper.h'],
])('a program built in %s names its files with forward slashes', (folder, expected) => {
  const flags = [`-ffile-compilation-dir=${folder}`];
  const program = new Program(readFileSync(buildForLinux(FILES, { compiler: 'clang', flags })));
  expect(program.sourceFiles()).toContain(expected);
});
