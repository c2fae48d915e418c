import { describe, expect, it } from 'vitest';
import { BAIL_OUTS, type BailOut } from '../../kernel';
import { IpcWord, Label, ObjType, Request, Sys } from '../../kernel/abi';
import type { Tcb } from '../../kernel/inspect';
import { Random } from './support/random';
import { msginfo, Rig, type Word } from './support/rig';

/** A server that waits on the first of two endpoints, and a running client with a later deadline. */
function scene({ serverCpu = 0, fastpath = true } = {}) {
  const rig = new Rig({ cpus: 2, fastpath }).withBackgroundInit();
  const endpoint = rig.make(ObjType.ENDPOINT, 0, { count: 2 });
  const notification = rig.make(ObjType.NOTIFICATION);
  const { thread: server, tcb } = rig.spawn({ cpu: serverCpu, deadline: 100 });
  rig.store(server, server.ipcBuffer + IpcWord.RECV_ANY_LIST * 8, endpoint);
  rig.store(server, server.ipcBuffer + (IpcWord.RECV_ANY_LIST + 1) * 8, endpoint + 1);
  rig.sys(server, Sys.RECV, endpoint);
  rig.invoke(tcb, Label.TCB_BIND_NOTIFICATION, notification);
  const client = rig.spawn({ deadline: 200, handler: endpoint }).thread;
  const call = (info = msginfo(1, 4), cap = endpoint) =>
    rig.sys(client, Sys.CALL, cap, info, 1, 2, 3, 4);
  const reply = (info = msginfo(0, 1)) => rig.sys(server, Sys.REPLY_RECV, endpoint, info, 9);
  return { rig, endpoint, notification, server, client, call, reply };
}

type Scene = ReturnType<typeof scene>;

/** Leaves the server running, with the client waiting for its reply and others waiting to send. */
function queueSenders(
  { rig, server, endpoint, call }: Scene,
  ...messages: [cap: number, info: number][]
) {
  call();
  rig.sys(server, Sys.NANOSLEEP, 0, 1);
  for (const [cap, info] of messages) rig.sys(rig.spawn().thread, Sys.SEND, endpoint + cap, info);
  rig.advance(2);
}

describe('the fastpath', () => {
  it('takes 200 ns for each of Call, ReplyRecv and ReplyRecvAny', () => {
    const { rig, server, call, reply } = scene();
    const start = rig.now;
    call();
    reply();
    call();
    rig.sys(server, Sys.REPLY_RECV_ANY, 2, msginfo(0));
    expect(rig.now - start).toBe(4 * 200);
    expect(rig.system.stats().fastpathHits).toBe(4);
  });

  // prettier-ignore
  const cases: [BailOut, Parameters<typeof scene>[0], (scene: Scene) => unknown][] = [
    ['disabled', { fastpath: false }, (s) => s.call()],
    ['caps', {}, (s) => s.call(msginfo(1, 0, 1))],
    ['length', {}, (s) => s.call(msginfo(1, 5))],
    ['length', {}, (s) => s.call(msginfo(Request.PM_EXEC, 1))],
    ['length', {}, (s) => [s.call(), s.reply(msginfo(0, 5))]],
    ['capability', {}, (s) => s.call(msginfo(1), s.notification)],
    ['capability', {}, (s) => [s.call(), s.rig.sys(s.server, Sys.REPLY_RECV_ANY, 33)]],
    ['noReceiver', {}, (s) => s.call(msginfo(1), s.endpoint + 1)],
    ['noCaller', {}, (s) => [s.rig.sys(s.client, Sys.SEND, s.endpoint, msginfo(1)), s.reply()]],
    ['faultReply', {}, (s) => [s.rig.touch(s.client, 8), s.reply()]],
    ['otherCpu', { serverCpu: 1 }, (s) => s.call()],
    ['notification', {}, (s) => [s.call(), s.rig.sys(s.server, Sys.SIGNAL, s.notification, 1), s.reply()]],
    ['waitingSenders', {}, (s) => [queueSenders(s, [0, msginfo(1, 9)]), s.reply()]],
    ['waitingSenders', {}, (s) => [queueSenders(s, [0, msginfo(1)], [1, msginfo(1)]), s.rig.sys(s.server, Sys.REPLY_RECV_ANY, 2)]],
  ];

  it.each(cases)('bails out and counts it: %s', (reason, options, act) => {
    const made = scene(options);
    act(made);
    const counts = Object.entries(made.rig.system.stats().bailOuts).filter(
      ([, count]) => count > 0,
    );
    expect(counts).toEqual([[reason, 1]]);
  });

  it('has a case here for every reason', () => {
    expect(new Set(cases.map(([reason]) => reason))).toEqual(new Set(Object.keys(BAIL_OUTS)));
  });
});

/** Random IPC among threads with fixed deadlines. Lists all that any of them could see, but time. */
function transcript(seed: number, fastpath: boolean) {
  const rig = new Rig({ cpus: 2, fastpath }).withBackgroundInit();
  const random = new Random(seed);
  const endpoint = rig.make(ObjType.ENDPOINT, 0, { count: 2 });
  const threads = [0, 0, 0, 0, 1].map((cpu) => {
    const { thread, tcb } = rig.spawn({ cpu, deadline: 100 + random.below(3) });
    rig.sys(thread, Sys.NANOSLEEP, 0, 1);
    return { thread, tcb };
  });
  rig.advance(2);

  const randomCall = (thread: Tcb): Word[] => {
    [0, 1].forEach((i) =>
      rig.store(thread, thread.ipcBuffer + (IpcWord.RECV_ANY_LIST + i) * 8, endpoint + i),
    );
    const mix = thread.caller
      ? [Sys.REPLY_RECV, Sys.REPLY_RECV_ANY]
      : [Sys.CALL, Sys.CALL, Sys.RECV, Sys.SEND];
    const syscall = random.pick(mix);
    const words = [0, 1, 2, 3].map(() => 2n ** 63n + BigInt(random.below(1000)));
    return [
      syscall,
      syscall === Sys.REPLY_RECV_ANY ? 2 : endpoint + random.below(2),
      msginfo(2 ** 39 + 1, random.below(6)),
      ...words,
    ];
  };
  const lines: string[] = [];
  for (let step = 0; step < 400; step++) {
    const running = threads.filter(({ thread }) => thread.state === 'Running');
    const { thread, tcb } = random.pick(running.length > 0 ? running : threads);
    if (running.length > 0) rig.sys(thread, ...randomCall(thread));
    else [Label.TCB_SUSPEND, Label.TCB_RESUME].forEach((label) => rig.invoke(tcb, label));
    for (const { thread } of threads) {
      const registers = rig.kernel.registerModel.general.map((register) =>
        register.read(thread.registers),
      );
      lines.push(
        [
          thread.state,
          thread.blockedOn,
          thread.priority,
          registers,
          rig.buffer(thread, 0, 42),
        ].join(' '),
      );
    }
  }
  const { fastpathHits, handOffs } = rig.system.stats();
  return { lines, handOffs, queued: fastpathHits - handOffs };
}

it.each([1, 2])('turning the fastpath off changes nothing but time (seed %i)', (seed) => {
  const fast = transcript(seed, true);
  expect(Math.min(fast.handOffs, fast.queued)).toBeGreaterThan(10);
  expect(transcript(seed, false)).toEqual({ lines: fast.lines, handOffs: 0, queued: 0 });
});
