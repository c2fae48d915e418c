import { FaultCode, PageFlag, UNMAPPED, type Cpu } from '../../../emulator';
import { System, type RefusalEvent, type SystemOptions } from '../../../kernel';
import {
  InitSlot,
  Label,
  Limit,
  MapFlag,
  ObjType,
  PAGE_SIZE,
  Sys,
  type ObjectTypeName,
} from '../../../kernel/abi';
import {
  objectsOfType,
  readVirtual,
  resolveCap,
  type ObjectOf,
  type Tcb,
} from '../../../kernel/inspect';
import { spinningInitrd } from './images';

export type Word = number | bigint;

export const RW = MapFlag.USER | MapFlag.WRITABLE;
export const { SELF_TCB, SELF_VSPACE, SELF_CSPACE, UNTYPED_START: RAM } = InitSlot;

/** Two 32-bit values in one argument. */
export const pair = (high: number, low: number) => (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
export const msginfo = (label: number, length = 0, caps = 0) => label * 4096 + caps * 128 + length;

const SYSCALL_REGISTERS = {
  x86_64: { arguments: ['rax', 'rdi', 'rsi', 'rdx', 'r10', 'r8', 'r9'], results: ['rax', 'rdx'] },
  aarch64: { arguments: ['x8', 'x0', 'x1', 'x2', 'x3', 'x4', 'x5'], results: ['x0', 'x1'] },
};

/**
 * Plays the CPUs' part, so that a test can enter the kernel as any thread with no guest code. All
 * CPUs share one clock. The audit is on unless a test turns it off, and a panic is thrown.
 */
export class Rig {
  readonly system: System;
  readonly kernel;
  readonly init: Tcb;
  readonly log: string[] = [];
  lastRefusal: RefusalEvent | undefined;
  private readonly argumentRegisters;
  private readonly resultRegisters;
  private nextSlot = 64;
  private nextBuffer = 0x200000;

  constructor(options: Partial<SystemOptions> = {}) {
    const { arch = 'x86_64' } = options;
    const onLog = (line: string) => void this.log.push(line);
    const initrd = spinningInitrd(arch);
    this.system = new System({
      arch,
      cpus: 1,
      memoryMiB: 32,
      check: true,
      initrd,
      onLog,
      ...options,
    });
    this.kernel = this.system.kernel;
    [this.init] = objectsOfType(this.kernel, 'TCB');
    const byName = (name: string) => this.kernel.registerModel.byName(name)!;
    this.argumentRegisters = SYSCALL_REGISTERS[arch].arguments.map(byName);
    this.resultRegisters = SYSCALL_REGISTERS[arch].results.map(byName);
    this.system.observe({ refusal: (event) => (this.lastRefusal = event) });
  }

  get now() {
    return this.system.machine.cpus.reduce((latest, cpu) => Math.max(latest, cpu.time), 0);
  }

  /** Enters the kernel on a CPU, then lets every CPU take the IPIs that it was sent. */
  enter(cpu: Cpu, entry: (supervisor: NonNullable<System['machine']['supervisor']>) => void) {
    const { supervisor, cpus } = this.system.machine;
    cpu.time = this.now;
    entry(supervisor!);
    if (this.kernel.panicMessage) throw new Error(this.kernel.panicMessage);
    const next = cpus.find(({ ipiPending }) => ipiPending);
    if (!next) return;
    next.ipiPending = false;
    this.enter(next, () => supervisor!.ipi(next));
  }

  /** Makes a syscall as a running thread. What it returns means nothing if the thread blocked. */
  sys(thread: Tcb, ...words: Word[]) {
    const { cpu } = thread.processor ?? fail(`${thread.name} is ${thread.state}, not Running`);
    this.lastRefusal = undefined;
    this.argumentRegisters.forEach((register, index) =>
      register.write(cpu.registers, BigInt.asUintN(64, BigInt(words[index] ?? 0))),
    );
    this.enter(cpu, (supervisor) => supervisor.syscall(cpu));
    return this.result(thread);
  }

  result(thread: Tcb) {
    const [error, value] = this.resultRegisters.map((register) => register.read(thread.registers));
    return { error: Number(error), value };
  }

  /** Invokes a cap as init, and returns the error. */
  tryInvoke(cap: Word, label: number, ...args: Word[]) {
    return this.sys(this.init, Sys.INVOKE, cap, label, ...args).error;
  }

  /** Invokes a cap as init, which must succeed, and returns the value. */
  invoke(cap: Word, label: number, ...args: Word[]) {
    const { error, value } = this.sys(this.init, Sys.INVOKE, cap, label, ...args);
    if (error !== 0)
      fail(`${this.lastRefusal?.label} gave ${error}: ${this.lastRefusal?.reason.kind}`);
    return Number(value);
  }

  /** Fires the timers of the next so many milliseconds. */
  advance(milliseconds: number) {
    const { cpus } = this.system.machine;
    const end = this.now + milliseconds * Limit.TICK_NS;
    for (;;) {
      const cpu = cpus.reduce((a, b) => (b.deadline < a.deadline ? b : a));
      if (cpu.deadline > end) break;
      cpu.time = Math.max(cpu.time, cpu.deadline);
      cpu.deadline = Infinity;
      this.enter(cpu, (supervisor) => supervisor.timer(cpu));
    }
    cpus[0].time = Math.max(this.now, end);
  }

  /** Accesses memory as a running thread does. Gives the physical address, unless the fault stands. */
  touch(thread: Tcb, address: number, write = false): number | undefined {
    const { pageTables } = this.kernel;
    const { cpu } = thread.processor!;
    const needed = PageFlag.PRESENT | PageFlag.USER | (write ? PageFlag.WRITABLE : 0);
    const flags = () => {
      const entry = pageTables.find(cpu.root, address);
      return entry === UNMAPPED ? 0 : pageTables.flags(entry);
    };
    if (needed & ~flags()) {
      const code = FaultCode.USER | (write ? FaultCode.WRITE : 0) | (flags() & PageFlag.PRESENT);
      this.enter(cpu, (supervisor) => supervisor.pageFault(cpu, BigInt(address), code));
      if (thread.fault || !thread.processor) return undefined;
      if (needed & ~flags()) fail('the kernel resumed a thread that would fault again');
    }
    return pageTables.translate(cpu.root, address);
  }

  store(thread: Tcb, address: number, value: Word) {
    this.kernel.ram.write64(
      this.touch(thread, address, true) ?? fail('the store faulted'),
      BigInt(value),
    );
  }

  load(thread: Tcb, address: number) {
    return this.kernel.ram.read64(this.touch(thread, address) ?? fail('the load faulted'));
  }

  /** Words of a thread's IPC buffer, whether or not it is running. */
  buffer(thread: Tcb, first: number, count: number) {
    const bytes = readVirtual(this.kernel, thread.vspace!, thread.ipcBuffer + first * 8, count * 8);
    return [...new BigUint64Array(bytes.buffer)];
  }

  /** Unused slots of init's CSpace. */
  slots(count = 1) {
    return (this.nextSlot += count) - count;
  }

  /** Retypes objects into init's CSpace, and returns the first one's slot. */
  make(type: number, bits = 0, { count = 1, from = RAM } = {}) {
    const slot = this.slots(count);
    this.invoke(from, Label.UNTYPED_RETYPE, type, pair(count, bits), slot, 0);
    return slot;
  }

  cap(address: number) {
    return resolveCap(this.init, BigInt(address))!.cap!;
  }

  object<Type extends ObjectTypeName>(address: number, _type: Type) {
    return this.cap(address).object as ObjectOf<Type>;
  }

  /** Maps a fresh frame in init's VSpace, and returns its address. */
  newBuffer() {
    const address = (this.nextBuffer += PAGE_SIZE) - PAGE_SIZE;
    this.invoke(SELF_VSPACE, Label.VSPACE_MAP, this.make(ObjType.FRAME), address, RW);
    return address;
  }

  /** Gives init an IPC buffer, and all the time it wants whenever no other thread can run. */
  withBackgroundInit() {
    this.invoke(SELF_TCB, Label.TCB_SET_IPC_BUFFER, this.newBuffer());
    this.invoke(InitSlot.SELF_SC, Label.SC_CONFIGURE, 1, 0, 0);
    return this;
  }

  /** Starts a thread in init's spaces. */
  spawn({
    cpu = 0,
    budget = 1000,
    period = 1000,
    deadline = 0,
    vspace = SELF_VSPACE,
    handler = 0,
  } = {}) {
    const tcb = this.make(ObjType.TCB);
    const context = this.make(ObjType.SCHED_CONTEXT);
    this.invoke(tcb, Label.TCB_CONFIGURE, vspace, SELF_CSPACE, this.newBuffer(), handler);
    this.invoke(tcb, Label.TCB_SET_AFFINITY, cpu);
    this.invoke(context, Label.SC_CONFIGURE, budget, period, deadline);
    this.invoke(context, Label.SC_BIND, tcb);
    this.invoke(tcb, Label.TCB_RESUME);
    return { thread: this.object(tcb, 'TCB'), tcb, context };
  }
}

function fail(message: string): never {
  throw new Error(message);
}
