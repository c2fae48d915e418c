import { beforeAll, describe, expect, it } from 'vitest';
import { ERRORS, LABELS, SYSCALLS } from '../../kernel/abi';
import { ARCHITECTURES } from '../../toolchain';
import { type BootedTopic, casesIn, failureOf, readSource, sourcesIn, Topic } from './runner';

const FAILING = 'observed/failing.c';
const caseFiles = [...new Set(ARCHITECTURES.flatMap((arch) => sourcesIn('cases', arch)))];

describe('a case that does not hold', () => {
  let machine: BootedTopic;
  beforeAll(async () => {
    machine = (await Topic.build(FAILING, 'x86_64')).boot();
  });

  const messages: Record<string, string> = {
    unequal_values: `${FAILING}:5: BIT(40): got 0x10000000000, wanted 2`,
    value_out_of_range: `${FAILING}:9: 5: got 5, wanted 6 to 7`,
    false_condition: 'is_empty(SELF): got 0, wanted 1',
    unexpected_error: 'sys(SYS_POLL, EMPTY): got error 1, wanted 0',
    wrong_error: 'sys(SYS_POLL, EMPTY): got error 1, wanted 7',
    unexpected_success: 'sys(SYS_YIELD): got success, wanted an error',
    wrong_value: 'sys(SYS_YIELD): got 0, wanted 1',
    failure_in_a_helper: 'value: got 2, wanted 1',
    helper_that_never_finishes: 'finished: got 0, wanted 1',
    unexpected_fault: 'loaded.error: got 4, wanted 0',
    blocked_for_ever: 'did not finish (stalled)',
    crash: 'did not finish (stalled)',
  };

  it.each(casesIn(FAILING).map(({ name }) => name))('is reported: %s', (name) => {
    expect(failureOf(machine.run(name))).toContain(messages[name]);
  });

  it('is reported if the program has no such case', () => {
    expect(failureOf(machine.run('wrong'))).toContain('chosen < __stop_cases');
  });
});

describe('the cases', () => {
  const text = [...caseFiles, 'observed/output.c'].map(readSource).join('\n');
  const words = new Set(text.match(/\w+/g));
  const unused = (names: string[]) => names.filter((name) => !words.has(name));

  it('use every syscall', () => {
    expect(unused(Object.keys(SYSCALLS).map((name) => `SYS_${name}`))).toEqual([]);
  });

  it('use every invoke label', () => {
    expect(unused(Object.keys(LABELS))).toEqual([]);
  });

  it('expect every error that the kernel can give', () => {
    const onlyFromServers = [8, 14, 16, 17, 19, 20, 21, 22, 23, 128];
    const errors = Object.entries(ERRORS).filter(([, e]) => !onlyFromServers.includes(e.value));
    expect(unused(errors.map(([name]) => `TRONA_${name}`))).toEqual([]);
  });

  it.each(caseFiles)('of %s are all found by the runner', (file) => {
    expect(casesIn(file)).toHaveLength(readSource(file).split('CASE(').length - 1);
  });
});
