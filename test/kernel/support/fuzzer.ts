import assert from 'node:assert/strict';
import { mix } from '../../../emulator/hash';
import type { Kernel } from '../../../kernel';
import {
  Err,
  InitSlot,
  Label,
  ObjType,
  PAGE_SIZE,
  Sys,
  type Architecture,
} from '../../../kernel/abi';
import { revokeCap } from '../../../kernel/cap/delete';
import { SlotArray } from '../../../kernel/cap/slot-array';
import { auditAll } from '../../../kernel/check/auditor';
import { objectsOfType, type KernelObject, type Tcb } from '../../../kernel/inspect';
import { FrameAllocator } from '../../../kernel/mm/frame-allocator';
import { refuseState } from '../../../kernel/refusal';
import { startThread, stopThread } from '../../../kernel/sched/thread-control';
import { Random } from './random';
import { ARENA, RandomCalls, SANDBOX_BITS } from './random-calls';
import { pair, Rig, RW, SELF_CSPACE, SELF_TCB, type Word } from './rig';

const THREADS = 4;
const ALL = 0xffffffff;

/**
 * Runs random syscalls, faults and ticks from several threads in a sandbox, with the audit on.
 * Each episode starts from one snapshot, and is a function of its seed.
 */
export class Fuzzer {
  readonly rig: Rig;
  operations = 0;
  /** The syscalls and labels that have succeeded. */
  readonly succeeded = new Set<string | number>();
  refusals = 0;
  injected = 0;
  private readonly start;
  private readonly before;
  private readonly roots: number[];
  private random = new Random(0);
  private failAllocations = false;
  private faultedIn = false;
  private lastCall: Word[] = [];
  private rightsHeld = new Map<KernelObject, number>();

  constructor(arch: Architecture, cpus: number) {
    this.rig = new Rig({ arch, cpus, memoryMiB: 4 });
    this.before = this.resources();
    this.roots = buildSandbox(this.rig);
    this.start = this.rig.system.snapshot();
    this.rig.system.observe({
      syscallEnd: ({ syscall, label }) => {
        if (!this.rig.lastRefusal) this.succeeded.add(label ?? syscall);
      },
    });
  }

  episode(seed: number, length: number) {
    const { rig } = this;
    rig.system.restore(this.start);
    rig.log.length = 0;
    this.random = new Random(seed);
    this.rightsHeld = new Map();
    const calls = new RandomCalls(rig.kernel, this.random);
    const stopInjecting = this.injectFailures();
    let step = 0;
    try {
      // Some episodes run with the kernel's frames all but used up.
      const hoard = seed % 4 === 0 ? this.hoardFrames() : undefined;
      for (; step < length && this.step(calls); step++) this.operations++;
      hoard?.();
      this.failAllocations = false;
      this.tearDown();
    } catch (cause) {
      const call = this.lastCall.map((word) => word.toString(16)).join(' ');
      throw new Error(
        `seed ${seed}, step ${step}, after syscall ${call}: ${(cause as Error).message}`,
        { cause },
      );
    } finally {
      stopInjecting();
    }
  }

  private step(calls: RandomCalls) {
    const { rig, random } = this;
    const thread = this.runningThread();
    if (!thread) return false;
    const { cpu } = thread.processor!;
    this.failAllocations = random.chance(0.15);
    const roll = random.below(100);
    if (roll < 2) rig.advance(1);
    else if (roll < 3) rig.enter(cpu, (kernel) => kernel.interrupt(cpu, random.below(4)));
    else if (roll < 4)
      rig.enter(cpu, (kernel) => kernel.exception(cpu, { vector: 6, code: 0, description: 'ud2' }));
    else if (roll < 14) this.touch(thread, calls.address());
    else this.syscall(thread, calls.next(thread));
    return true;
  }

  /** Mostly where something is mapped, since a fault with no handler stops the thread. */
  private touch(thread: Tcb, address: number) {
    if (thread.vspace!.areaAt(address) || this.random.chance(0.2))
      this.rig.touch(thread, address, this.random.chance(0.6));
  }

  private syscall(thread: Tcb, words: Word[]) {
    const { rig } = this;
    const before = fingerprint(rig.kernel);
    const changes = rig.kernel.caps.changes;
    this.faultedIn = false;
    this.lastCall = words;
    rig.sys(thread, ...words);
    if (rig.kernel.caps.changes !== changes) this.checkNoRightGained();
    const refusal = rig.lastRefusal;
    if (refusal?.thread !== thread.id) return;
    this.refusals++;
    // A page that is faulted in, a frame that is consumed and a fault message are changes by design.
    const exempt =
      this.faultedIn ||
      thread.fault ||
      refusal.label === 'VSPACE_COW_RESOLVE' ||
      refusal.syscall === Sys.NOTIF_RETURN;
    if (!exempt)
      assert.equal(
        fingerprint(rig.kernel),
        before,
        `${refusal.label ?? refusal.syscall} failed with ${refusal.code}, yet changed something`,
      );
  }

  private checkNoRightGained() {
    const held = new Map<KernelObject, number>();
    for (const { object, rights, reply } of this.rig.kernel.caps.all()) {
      if (!reply) held.set(object, (held.get(object) ?? 0) | rights);
    }
    for (const [object, rights] of held)
      assert.equal(rights & ~(this.rightsHeld.get(object) ?? -1), 0, 'a right was gained');
    this.rightsHeld = held;
  }

  /** Now and then, and whenever none is running, breaks a thread out of its wait. */
  private runningThread() {
    const { rig, random } = this;
    const { kernel } = rig;
    for (let attempt = 0; attempt < 20; attempt++) {
      const running = kernel.processors.flatMap(({ current }) => current ?? []);
      if (running.length > 0 && !random.chance(0.03)) return random.pick(running);
      const stuck = objectsOfType(kernel, 'TCB').filter(
        (tcb) => tcb !== rig.init && tcb.vspace && tcb.cspace && !tcb.processor,
      );
      const thread = random.pick(stuck);
      if (thread) {
        this.asKernel(() => {
          stopThread(kernel, thread, 'suspend');
          startThread(kernel, thread);
        });
      }
      if (running.length === 0 && attempt > 1) rig.advance(3);
    }
    return undefined;
  }

  /** Does something that no thread could, and ends it as a kernel entry ends. */
  private asKernel(action: () => void) {
    const { kernel } = this.rig;
    const { cpu } = kernel.here;
    action();
    this.rig.enter(cpu, (supervisor) => supervisor.ipi(cpu));
  }

  private injectFailures() {
    const { has } = FrameAllocator.prototype;
    const { require } = SlotArray.prototype;
    const fails = (count: number) => count > 0 && this.failAllocations && ++this.injected > 0;
    const noteFault = () => (this.faultedIn = true);
    FrameAllocator.prototype.has = function (count) {
      if (this.inFault) noteFault();
      return !fails(count) && has.call(this, count);
    };
    SlotArray.prototype.require = function (count) {
      if (fails(count)) refuseState('injected', Err.OUT_OF_MEMORY);
      require.call(this, count);
    };
    return () => {
      FrameAllocator.prototype.has = has;
      SlotArray.prototype.require = require;
    };
  }

  private hoardFrames() {
    const { frames } = this.rig.kernel;
    const count = frames.freeCount - this.random.below(8);
    const hoard = Array.from({ length: count }, () => frames.allocate('boot'));
    return () => hoard.forEach((frame) => frames.free(frame, 'boot'));
  }

  private tearDown() {
    const { rig } = this;
    for (const slot of this.roots) this.asKernel(() => revokeCap(rig.kernel, rig.cap(slot)));
    auditAll(rig.kernel);
    assert.deepEqual(
      this.resources(),
      this.before,
      'revoking everything did not return everything',
    );
  }

  private resources() {
    const { kernel } = this.rig;
    const { frames, caps, objects, exitNotices, retired } = kernel;
    const inUse = objectsOfType(kernel, 'Untyped').filter((untyped) => untyped.inUse).length;
    return {
      frames: frames.freeCount,
      caps: caps.used,
      objects: objects.size,
      exitNotices,
      retired: retired.length,
      inUse,
    };
  }
}

/** Returns the slots from which all of the sandbox derives. Init then takes no further part. */
function buildSandbox(rig: Rig) {
  const copy = (source: number, cnode: number, slot: number) => {
    rig.invoke(SELF_CSPACE, Label.CNODE_COPY, source, cnode, slot, ALL);
    return slot;
  };
  const from = rig.make(ObjType.UNTYPED, 20);
  const control = copy(InitSlot.IRQ_CONTROL, SELF_CSPACE, rig.slots());
  const device = rig.slots();
  rig.invoke(control, Label.DEVICE_UNTYPED_CREATE, 0xfe00_0000, 13, SELF_CSPACE, device);
  const cnode = rig.make(ObjType.CNODE, SANDBOX_BITS, { from });
  let shared = 0;
  const share = (slot: number) => (copy(slot, cnode, shared++), slot);
  const make = (type: number, bits = 0) => share(rig.make(type, bits, { from }));

  [from, control, device, cnode].forEach(share);
  const spaces = [make(ObjType.VSPACE), make(ObjType.VSPACE)];
  const endpoints = [make(ObjType.ENDPOINT), make(ObjType.ENDPOINT)];
  for (const vspace of spaces) {
    const mo = make(ObjType.MEMORY_OBJECT, 3);
    rig.invoke(mo, Label.MO_COMMIT, 0, 3, from);
    rig.invoke(vspace, Label.VSPACE_MAP_MO, mo, ARENA.start, 0, pair(THREADS, RW));
  }
  // Copy-on-write pages, and frames that only the sandbox names, so that it can donate them.
  const original = make(ObjType.MEMORY_OBJECT, 3);
  const clone = make(ObjType.MEMORY_OBJECT);
  rig.invoke(original, Label.MO_COMMIT, 0, 6, from);
  rig.invoke(original, Label.MO_CLONE, clone);
  [original, clone].forEach((mo, index) =>
    rig.invoke(spaces[index], Label.VSPACE_MAP_MO, mo, ARENA.start + 6 * PAGE_SIZE, 0, pair(8, RW)),
  );
  rig.invoke(from, Label.UNTYPED_RETYPE, ObjType.FRAME, pair(3, 0), 2 ** SANDBOX_BITS - 3, cnode);
  const frames = make(ObjType.CNODE, 4);
  rig.invoke(from, Label.UNTYPED_RETYPE, ObjType.FRAME, pair(4, 0), 0, frames);
  const threads = Array.from({ length: THREADS }, (_, index) => {
    const tcb = make(ObjType.TCB);
    const context = make(ObjType.SCHED_CONTEXT);
    const buffer = ARENA.start + (index >> 1) * PAGE_SIZE;
    rig.invoke(
      tcb,
      Label.TCB_CONFIGURE,
      spaces[index % 2],
      cnode,
      buffer,
      index < 2 ? endpoints[0] : 0,
    );
    rig.invoke(tcb, Label.TCB_WRITE_REGISTERS, 0, 0x1000, ARENA.start + 3 * PAGE_SIZE, 0);
    if (index > 0) rig.invoke(tcb, Label.TCB_BIND_NOTIFICATION, make(ObjType.NOTIFICATION));
    if (index > 1) rig.invoke(tcb, Label.TCB_SET_NOTIFICATION_DISPATCHER, 0x2000);
    if (index === 3) {
      rig.invoke(tcb, Label.TCB_SET_AFFINITY, rig.kernel.processors.length - 1);
      rig.invoke(tcb, Label.TCB_SET_SCHED_POLICY, 1, 254);
    }
    rig.invoke(context, Label.SC_CONFIGURE, 3, 4, 200);
    rig.invoke(context, Label.SC_BIND, tcb);
    return tcb;
  });
  // The last may take init's CPU, so the fuzzer starts it.
  for (const tcb of threads.slice(0, -1)) rig.invoke(tcb, Label.TCB_RESUME);
  rig.tryInvoke(SELF_TCB, Label.TCB_SUSPEND);
  return [control, from];
}

/** A digest of what a guest could find out, leaving out time and who is on a CPU. */
function fingerprint(kernel: Kernel) {
  let hash = mix(kernel.frames.available + kernel.frames.reserve.length, kernel.caps.changes);
  const add = (...values: (number | boolean | undefined)[]) => {
    for (const value of values) hash = mix(hash, Number(value ?? -1));
  };
  for (const object of kernel.objects.values()) {
    add(object.id, object.refCount, object.name.length);
    if ('mappings' in object) add(object.mappings.areas.size);
    switch (object.type) {
      case 'Untyped':
        add(object.watermark, object.lentPages, object.freeListCount);
        break;
      case 'CNode':
        add(object.used, object.guardBits, object.guardLow);
        break;
      case 'MemoryObject':
        add(
          object.pageCount,
          object.layer.id,
          object.layer.pages.size,
          object.fresh,
          object.source?.id,
          object.kind.length,
        );
        break;
      case 'VSpace':
        add(
          object.version,
          object.reservedPages,
          object.residentPages,
          object.tablePages,
          object.cowPool?.frames.length,
          object.cowReport?.notification.id,
        );
        for (const area of object.areas.all()) add(area.id);
        break;
      case 'TCB':
        add(
          object.state === 'Inactive',
          object.blockedOn?.length,
          object.vspace?.id,
          object.cspace?.id,
          object.cspaceDepth,
          object.ipcBuffer,
          object.affinity,
        );
        add(
          object.priority,
          object.faultEndpoint?.id,
          object.boundNotification?.id,
          object.dispatcher,
          object.caller?.thread.id,
          object.offliningPriority,
        );
        break;
      case 'SchedContext':
        add(object.budget, object.period, object.remaining, object.thread?.id);
        break;
      case 'Notification':
        add(object.bitsLow, object.bitsHigh, object.waiter?.id);
        break;
      case 'Endpoint':
        add(
          object.senders.tail?.thread.id,
          object.receivers.tail?.thread.id,
          object.lastReceiver?.id,
        );
        break;
      case 'IrqHandler':
        add(object.acknowledged, object.notification?.id);
        break;
    }
  }
  return hash;
}
