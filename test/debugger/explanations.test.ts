import { expect, test } from 'vitest';
import { runC } from '../support/guest';
import { debug, debugC, services } from './session';

const FAULTS = `
#include <assert.h>
#include <string.h>
struct node { long key, value; };
int which;
int recurse(int depth) {
    volatile char pad[4000];
    return recurse(depth + 1) + pad[0];
}
int huge(void) {
    volatile char big[64 << 20];
    return big[0] = 1;
}
int main(void) {
    struct node *node = 0;
    void (*callback)(void) = 0;
    switch (which) {
    case 0: return node->value;
    case 1: *(char *)"text" = 'T';
    case 2: return recurse(0);
    case 3: return huge();
    case 4: callback();
    case 5: return *(int *)0x123456000;
    case 6: return 10 / (which - 6);
    case 7: return strlen((char *)node);
    case 8: assert(which != 8);
    }
}`;

test.each([
  [0, 'main: case 0', 'null pointer dereference', 'It read from 0x8, 8 bytes past NULL.'],
  [1, 'main: case 1', 'write to read-only memory', 'String literals'],
  [2, 'recurse', 'stack overflow', 'recursion'],
  [3, 'huge: return', 'stack overflow', 'The frame of huge takes 64 MiB'],
  [4, 'main: case 4', 'call through a null pointer', 'null function pointer'],
  [5, 'main: case 5', 'access to unmapped memory', '0x123456000'],
  [6, 'main: case 6', 'division by zero', 'divisor'],
  [7, 'main: case 7', 'null pointer dereference', 'which is NULL'],
  [8, 'main: case 8', 'abort', 'assertion'],
])('fault %i stops at "%s" as: %s', async (which, place, title, detail) => {
  const session = await debugC(FAULTS, { stopOnEntry: true, memory: 128 });
  await session.evaluate(`which = ${which}`);
  expect(await session.run('continue')).toContain(`exception init ${place}`);
  const info = await session.request('exceptionInfo', { threadId: session.stopped.threadId });
  expect(info).toMatchObject({ exceptionId: title, description: expect.stringContaining(detail) });
});

const CRASH = 'void poke(int *at) {\n *at = 1;\n}\nint main(void) {\n poke(0);\n}';

test('a service that crashes stops at the fault, and then exits with its signal', async () => {
  const session = await debug(services({ app: CRASH }));
  expect(session.where).toBe('exception app poke: *at = 1;');
  expect(await session.evaluate('why')).toContain('It wrote to 0x0, which is NULL.');
  expect(await session.run('continue')).toBe('exited 139');
});

test('without the filter, or without debugging, a crash is only reported', async () => {
  for (const options of [{ filters: {} }, { noDebug: true, breakAt: ['poke(0)'] }]) {
    const session = await debug(services({ app: CRASH }), options);
    expect(session.where).toBe('exited 139');
    expect(session.output('stderr')).toMatch(
      /^app crashed at .*app\.c:2: null pointer dereference/,
    );
  }
});

test('kernite run reports a crash with its cause and backtrace', async () => {
  const { status, stderr } = await runC(CRASH);
  expect(status).toBe(139);
  expect(stderr).toMatch(
    /main crashed at .*main\.c:2: null pointer dereference\n {2}It wrote to 0x0/,
  );
  expect(stderr).toMatch(/#0 poke at .*main\.c:2\n {2}#1 main at .*main\.c:5\n/);
});

const REFUSALS = `
#include <trona.h>
int main(void) {
    trona_cap full = 900, weak = 901;
    trona_untyped_retype(CAP_UNTYPED_START, OBJ_ENDPOINT, 0, 1, 0, full);
    trona_debug_name(full, "echo");
    trona_cnode_mint(CAP_SELF_CSPACE, full, CAP_SELF_CSPACE, weak, RIGHT_SEND, 5);
    struct trona_msg msg = TRONA_MSG(1);
    int error = trona_call(weak, &msg, &msg);
    trona_signal(999, 1);
    trona_cnode_move(CAP_SELF_CSPACE, weak, CAP_SELF_CSPACE, full);
    return 0;
}`;

test('a refusal names the missing right and where it was dropped', async () => {
  const session = await debugC(REFUSALS, { filters: { refusal: 'Call' } });
  expect(session.where).toBe('exception init main: int error = trona_call(weak, &msg, &msg);');
  expect(session.stopped.text).toMatch(
    /^Call refused with INSUFFICIENT_RIGHTS: .* slot 901 .* lacks CALL\./,
  );
  expect(session.stopped.text).toContain('CALL was dropped in a mint by init at main.c:7.');

  expect(await session.run('next')).toBe('step init main: trona_signal(999, 1);');
  expect(await session.scope('Locals')).toMatchObject({
    weak: "901 (slot 901: Endpoint 'echo', badge 5, SEND)",
    error: '3 (TRONA_INSUFFICIENT_RIGHTS)',
  });
  expect(await session.evaluate('error == TRONA_INSUFFICIENT_RIGHTS')).toBe('1');
  expect(await session.evaluate('why')).toContain('Its last refused syscall: Call refused');

  await session.filter({ refusal: '' });
  await session.run('continue');
  expect(session.stopped.text).toContain('leads to slot 999, which is empty');
  await session.run('continue');
  expect(session.stopped.text).toContain("slot 900 already holds a cap. That is Endpoint 'echo'");
});

test('a filter stops at a change to a given slot', async () => {
  const session = await debugC(REFUSALS, { filters: { slot: '901' } });
  expect(session.where).toMatch(/^exception init main: trona_cnode_mint/);
  expect(session.stopped.text).toMatch(
    /^Slot 901 .* now holds Endpoint 'echo', badge 5, SEND \(mint by init\)/,
  );
  expect(await session.run('continue')).toBe('exited 0');
});

test('a filter stops when a budget is exhausted, and another at shutdown', async () => {
  const source = `
    #include <trona.h>
    int main(void) {
        trona_sc_configure(CAP_SELF_SC, 1, 50, 0);
        while (trona_uptime() < 10 * TRONA_MILLISECOND) {}
        return 4;
    }`;
  const session = await debugC(source, { filters: { budget: '', shutdown: '' } });
  expect(session.where).toMatch(/^exception init main: while/);
  expect(session.stopped.text).toContain('init has used its 1 ms of every 50 ms');
  await session.run('continue');
  expect(session.stopped.text).toContain('shut down with status 4');
  expect(await session.run('continue')).toBe('exited 4');
});

test('a fault continues into its pager, in the stack and in a step', async () => {
  const source = `
    #include <trona.h>
    #define HOLE 0x50000000
    trona_cap faults;
    void *pager(void *unused) {
        struct trona_msg fault;
        uint64_t badge;
        trona_cap frame;
        trona_recv(faults, &fault, &badge);
        trona_object_create(OBJ_FRAME, 12, &frame);
        trona_vspace_map(CAP_SELF_VSPACE, frame, HOLE, VSPACE_FLAG_USER | VSPACE_FLAG_WRITABLE);
        trona_reply_recv(faults, &TRONA_MSG(0), &fault, &badge);
        return 0;
    }
    int main(void) {
        struct trona_thread *thread;
        trona_object_create(OBJ_ENDPOINT, 0, &faults);
        trona_thread_create(&thread, &(struct trona_thread_options){.name = "pager"}, pager, 0);
        trona_tcb_set_fault_handler(CAP_SELF_TCB, faults);
        *(volatile int *)HOLE = 9;
        return *(int *)HOLE;
    }`;
  const session = await debugC(source, { breakAt: ['HOLE = 9'] });
  expect(await session.run('stepIn')).toMatch(/^step \S*pager pager: trona_object_create/);
  expect(await session.stack()).toEqual(['pager', 'VM fault from init', 'main']);
  expect(await session.trace('stepOut continue')).toEqual([
    'step init main: *(volatile int *)HOLE = 9;',
    'exited 9',
  ]);

  await session.filter({ fault: 'vm' });
  await session.breakAt();
  expect(await session.run('restart')).toBe('exception init main: *(volatile int *)HOLE = 9;');
  expect(await session.run('continue')).toBe('exited 9');
});

test('a server that receives again without replying is caught', async () => {
  const source = `
    #include <trona.h>
    trona_cap endpoint;
    void *serve(void *unused) {
        struct trona_msg request;
        uint64_t badge;
        for (;;) trona_recv(endpoint, &request, &badge);
    }
    int main(void) {
        struct trona_thread *thread;
        trona_object_create(OBJ_ENDPOINT, 0, &endpoint);
        trona_thread_create(&thread, &(struct trona_thread_options){.name = "server"}, serve, 0);
        struct trona_msg msg = TRONA_MSG(1);
        return trona_call(endpoint, &msg, &msg);
    }`;
  const session = await debugC(source, { filters: { refusal: 'CANCELLED' } });
  expect(session.stopped.text).toMatch(
    /^init\/server received again without answering init, whose Call/,
  );
  expect(await session.run('continue')).toBe('exited 12');
});
