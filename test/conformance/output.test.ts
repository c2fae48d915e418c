import { beforeAll, describe, expect, it } from 'vitest';
import { type BootedTopic, Topic } from './runner';

const success = { reason: 'shutdown', status: 0 };

describe.each([
  ['x86_64', 1],
  ['aarch64', 4],
] as const)('seen from outside %s with %d CPUs', (arch, cpus) => {
  let machine: BootedTopic;
  beforeAll(async () => {
    machine = (await Topic.build('observed/output.c', arch)).boot({ cpus });
  });

  it.each([
    ['DebugPutChar prints the low byte', 'put_char', 'ab'],
    ['DebugPutStr prints up to the NUL', 'put_str', 'one\ntwo'],
    ['DebugPutBuf prints its length, NULs too', 'put_buf', 'a\0b'],
    ['both print 4096 bytes', 'longest_texts', 'x'.repeat(2 * 4096)],
    ['DebugPutStr reads nothing after the NUL', 'text_at_the_end_of_a_mapping', 'z'],
    ['DebugConsoleControl mutes the screen and not the serial port', 'console_off', 'off on'],
  ])('%s', (_, name, output) => {
    expect(machine.run(name)).toEqual({ stop: success, output, log: '' });
  });

  it.each([
    ['TCB_DEBUG_LOG writes a line to the log', 'debug_log', /for the log\n$/],
    ['DebugDumpState logs the registers', 'dump_state', /1234abcd5678/],
    [
      'an unhandled fault is logged by name and address',
      'unhandled_fault',
      /stray[^]*1234abcd5678/,
    ],
  ])('%s', (_, name, log) => {
    expect(machine.run(name)).toEqual({
      stop: success,
      output: '',
      log: expect.stringMatching(log),
    });
  });

  it.each([
    ['Shutdown needs no cap and gives its status', 'shutdown_by_a_thread_without_caps', 255],
    ['other threads go on when init exits', 'init_exits_first', 7],
  ])('%s', (_, name, status) => {
    expect(machine.run(name).stop).toEqual({ reason: 'shutdown', status });
  });
});
