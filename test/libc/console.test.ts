import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { runC } from '../support/guest';
import { ARCHITECTURES, boot, bootC } from './session';

const A_PERSON_IS_TYPING = '\xff\x01';
const RUB_OUT = '\b \b';

describe.each(ARCHITECTURES)('on %s', (arch) => {
  test('typed lines are echoed and edited', async () => {
    const { run } = await boot('guest/reads.c', { arch });
    const type = (keys: string) => run(keys).stdout;
    expect(type(A_PERSON_IS_TYPING)).toBe('terminal: 1\n');
    expect(type('\x7fhelx')).toBe('helx');
    expect(type('\x7flo\r')).toBe(`${RUB_OUT}lo\r\n<hello\n>`);
    expect(type('ab cd \x17x\r\n')).toBe(`ab cd ${RUB_OUT.repeat(3)}x\r\n<ab x\n>`);
    expect(type('\xc3\xa9z\x15\x1b[1;5Da\r')).toBe(`éz${RUB_OUT.repeat(2)}a\r\n<a\n>`);
    expect(type('1\r2\r')).toBe('1\r\n2\r\n<1\n><2\n>');
    expect(type('part\x04')).toBe('part<part>');
    expect(type('\x04')).toBe('<>');
    expect(type('raw\r')).toBe('raw\r\n<raw\n>');
    expect(type('\x7f\r\x04')).toBe('<\x7f\r\x04>');
  });

  test('piped input is not echoed or edited, and its end lasts', async () => {
    const { run } = await boot('guest/reads.c', { arch });
    expect(run('a\x7f\r\nb').stdout).toBe('terminal: 0\n<a\x7f\r\nb>');
    expect(run('\xff\x04\x04ignored')).toEqual({ stdout: '<\x04><><>', status: 0 });
  });

  test('CONSOLE_WRITE sends LF as CR LF, and malformed requests are refused', async () => {
    const { run } = await bootC(
      `#include <stdio.h>
       #include <trona.h>
       static void try(struct trona_msg request) {
           printf("%s ", trona_error_name(trona_request(trona_console_ep(), &request)));
       }
       int main(void) {
           try(TRONA_MSG(CONSOLE_WRITE, 9, 0));
           try(TRONA_MSG(CONSOLE_TCSETATTR, 0, 0));
           try(TRONA_MSG(77));
           fflush(stdout);
           return trona_console_write("a\\nb", 3);
       }`,
      { arch },
    );
    expect(run().stdout).toBe('INVALID_ARGUMENT INVALID_ARGUMENT INVALID_OPERATION a\r\nb');
  });
});

test('a reader that is killed while it waits takes no input with it', async () => {
  const { run } = await bootC(`
    #include <signal.h>
    #include <stdio.h>
    #include <sys/wait.h>
    #include <unistd.h>
    int main(void) {
        pid_t child = fork();
        if (child == 0)
            return getchar();
        sleep(1);
        kill(child, SIGKILL);
        wait(NULL);
        printf("key? ");
        return getchar();
    }`);
  expect(run()).toEqual({ stdout: 'key? ', status: 'stalled' });
  expect(run('A').status).toBe(65);
});

test('kernite run delivers far more input than the console buffers', async () => {
  const input = createHash('shake256', { outputLength: 30_000 }).update('').digest('latin1');
  const source = `
    #include <stdio.h>
    int main(void) {
        for (int c; (c = getchar()) != EOF;)
            printf("%02x", c);
    }`;
  expect((await runC(source, [], input)).stdout).toBe(Buffer.from(input).toString('hex'));
});
