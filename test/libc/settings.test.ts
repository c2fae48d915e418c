import path from 'node:path';
import { Decoder, DecoderOptions } from 'iced-x86';
import { globSync } from 'tinyglobby';
import { describe, expect, test } from 'vitest';
import { parseElf, SegmentFlag } from '../../kernel/abi';
import { buildProgram } from '../../toolchain';
import { ROOT, writeProject } from '../support/guest';
import { ARCHITECTURES, boot, bootC } from './session';

const BODY = `
  char *text = malloc(100000);
  snprintf(text, 100000, "%.2f", strtod("2.675", NULL));
  printf("%s %ld ", text, strtol("99999999999999999999", NULL, 10));
  printf("%s", strerror(errno));`;
const HEADERS = ['errno', 'stdio', 'stdlib', 'string']
  .map((name) => `#include <${name}.h>\n`)
  .join('');
const PRINTED = '2.67 9223372036854775807 Numerical result out of range';

describe.each(ARCHITECTURES)('on %s printf, malloc and errno work', (arch) => {
  test('as init on the bare kernel, where files fail and input is empty', async () => {
    const main = `int main(void) { ${BODY} return !fopen("x", "w") && getchar() == EOF ? 5 : 0; }`;
    const { run } = await bootC(HEADERS + main, { arch, init: true });
    expect(run()).toEqual({ stdout: PRINTED, status: 5 });
  });

  test('under a _start that sets up neither TLS nor an IPC buffer', async () => {
    const realign = arch === 'x86_64' ? '__attribute__((force_align_arg_pointer))' : '';
    const start = `${realign} void _start(void) { ${BODY} exit(6); }`;
    const { run } = await bootC(HEADERS + start, { arch, init: true });
    expect(run()).toEqual({ stdout: PRINTED, status: 6 });
  });
});

test.each([false, true])(
  'malloc gives memory back and fails with NULL (init: %s)',
  async (init) => {
    const { run } = await boot('guest/memory-limits.c', { init, memoryMiB: 64 });
    const [pieces, small, large, sorted] = run().stdout.split(' ').map(Number);
    expect(pieces).toBe(256);
    expect(small).toBeGreaterThanOrEqual(16);
    // Arenas that had stayed mapped would leave nothing for the large blocks.
    expect(large).toBeGreaterThanOrEqual(small - 3);
    expect(sorted).toBe(1);
  },
);

test.each([
  ['free(p); free(p);', 'already free'],
  ['memset(p, 1, 48); free(p);', 'wrote past the end of a block'],
  ['assert(p == NULL);', "main: Assertion `p == NULL' failed."],
])('%s aborts with a message', async (statements, message) => {
  const main = `int main(void) { char *p = malloc(32); ${statements} }`;
  const { stdout, status } = (await bootC(`${HEADERS}#include <assert.h>\n${main}`)).run();
  expect(stdout).toContain(message);
  expect(status).toBe(134);
});

test('a program without long double executes no x87 instruction', async () => {
  const main = `int main(int argc, char **argv) { ${BODY} sscanf("1.5", "%lf", (double *)text);
    printf("%g", pow(sin(*(double *)text), 0.3) + tgammaf(argc) + lround(fmod(argc, 0.3))); }`;
  const { system, build } = await bootC(`${HEADERS}#include <math.h>\n${main}`, { init: true });
  const visited = new Set<number>();
  for (let stop = system.run({ step: { cpu: 0 } }); stop.reason === 'step';) {
    visited.add(Number(system.kernel.registerModel.pc(stop.cpu.registers)));
    stop = system.run({ step: { cpu: 0 } });
  }
  expect(system.run()).toEqual({ reason: 'shutdown', status: 0 });

  const { bytes } = build.images[0];
  const code = parseElf(bytes).loads.find(({ flags }) => flags & SegmentFlag.EXECUTE)!;
  const usesX87 = (pc: number) => {
    const offset = pc - code.address + code.offset;
    const instruction = new Decoder(
      64,
      bytes.subarray(offset, offset + 15),
      DecoderOptions.None,
    ).decode();
    return instruction.toString().startsWith('f');
  };
  expect(visited.size).toBeGreaterThan(1000);
  expect([...visited].filter(usesX87)).toEqual([]);
});

test.each(['gnu89', 'c99', 'c17', 'gnu23'])('the headers compile as %s', async (dialect) => {
  const headers = globSync('{,sys/}*.h', {
    cwd: path.join(ROOT, 'userland/include'),
    ignore: ['trona.h'],
  });
  expect(headers).toContain('sys/stat.h');
  const program = writeProject({
    'all.service': `[Service]\nName=all\n[Build]\nFlags=-std=${dialect} -Wextra -Wsystem-headers -Wno-typedef-redefinition\n`,
    'all.c': `${headers.map((name) => `#include <${name}>\n`).join('')}int main(void) { return 0; }`,
  });
  expect((await buildProgram({ program })).warnings).toEqual([]);
});
