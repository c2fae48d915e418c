import { UNMAPPED } from '../../../emulator';
import {
  IpcWord,
  LABELS,
  MapFlag,
  objectTypeName,
  PAGE_SIZE,
  Request,
  Right,
  Sys,
  SYSCALLS,
  type Argument,
  type LabelName,
} from '../../../kernel/abi';
import type { Kernel } from '../../../kernel';
import type { Cap, Tcb } from '../../../kernel/inspect';
import type { Random } from './random';
import { msginfo, pair, RW, type Word } from './rig';

/** The pages that random calls map, unmap and touch. The first few are the IPC buffers. */
export const ARENA = { start: 0x3fe000, pages: 24 };
export const SANDBOX_BITS = 6;

const ODD_WORDS = [
  0n,
  1n,
  4095n,
  2n ** 31n,
  2n ** 32n - 1n,
  2n ** 32n,
  2n ** 47n - 4096n,
  2n ** 47n,
  2n ** 53n + 1n,
  2n ** 63n,
  2n ** 64n - 1n,
];
const FLAGS = [
  RW,
  RW,
  RW,
  RW,
  MapFlag.USER,
  MapFlag.USER | MapFlag.EXECUTABLE,
  RW | MapFlag.COW,
  RW | MapFlag.SHARED,
  RW | (5 << 24),
  0,
];
const OFTEN: LabelName[] = [
  'UNTYPED_RETYPE',
  'UNTYPED_RETYPE',
  'UNTYPED_RETYPE',
  'VSPACE_MAP_MO',
  'VSPACE_MAP_MO',
  'MO_COMMIT',
  'MO_CLONE',
  'TCB_RESUME',
  'CNODE_SAVE_CALLER',
  'VSPACE_UNMAP',
];
const LABEL_MIX = [...(Object.keys(LABELS) as LabelName[]), ...OFTEN];
const IPC = [
  Sys.CALL,
  Sys.CALL,
  Sys.RECV,
  Sys.REPLY_RECV,
  Sys.REPLY_RECV,
  Sys.SEND,
  Sys.SIGNAL,
  Sys.NOTIF_RETURN,
];
const SYSCALL_MIX = [
  ...Object.values(Sys).filter((number) => number !== Sys.SHUTDOWN),
  ...IPC,
  ...IPC,
  99,
];
const SYSCALL_ARGUMENTS = Object.values(SYSCALLS).map(({ args }) => args);

/** Makes up syscalls from the ABI table: mostly ones that fit the caller's CSpace, some wild. */
export class RandomCalls {
  private caps: Cap[] = [];

  constructor(
    private readonly kernel: Kernel,
    private readonly random: Random,
  ) {}

  /** The syscall number and its arguments. It also scribbles in the thread's IPC buffer. */
  next(thread: Tcb): Word[] {
    const { random } = this;
    this.caps = thread.cspace!.caps();
    const words = random.chance(0.6) ? this.invocation() : this.syscall(thread);
    if (random.chance(0.08)) words[1 + random.below(6)] = random.pick(ODD_WORDS);
    return words;
  }

  address() {
    const page = this.random.chance(0.97) ? this.random.below(ARENA.pages) : 2 ** 27;
    return ARENA.start + page * PAGE_SIZE;
  }

  private invocation(): Word[] {
    const { value, objectType, args } = LABELS[this.random.pick(LABEL_MIX)];
    return [
      Sys.INVOKE,
      this.cap(objectTypeName(objectType)),
      value,
      ...args.map((arg) => this.argument(arg)),
    ];
  }

  private syscall(thread: Tcb): Word[] {
    const { random } = this;
    const number = random.pick(SYSCALL_MIX);
    const words = [number, ...(SYSCALL_ARGUMENTS[number] ?? []).map((arg) => this.argument(arg))];
    const replyCap = this.caps.find(({ reply }) => reply);
    if (number === Sys.SEND && replyCap && random.chance(0.6)) words[1] = replyCap.index;
    if (number === Sys.NOTIF_RETURN) words[1] = thread.diverted.at(-1)?.frame ?? words[1];
    if (number === Sys.NANOSLEEP) words[1] = 0;
    if (number === Sys.FUTEX)
      words.splice(1, 3, ARENA.start + 4000, random.below(3), random.below(2));
    if (number === Sys.SET_INVOKE_DEPTHS)
      words.splice(1, 2, ...[0, 1].map(() => random.pick([0, 0, SANDBOX_BITS, SANDBOX_BITS + 4])));
    this.scribble(thread);
    return words;
  }

  private scribble({ vspace, ipcBuffer }: Tcb) {
    const { random, kernel } = this;
    const buffer = kernel.pageTables.translate(vspace!.root, ipcBuffer);
    if (buffer === UNMAPPED || !kernel.frames.table.covers(buffer)) return;
    const put = (word: number, value: Word) => kernel.ram.write64(buffer + word * 8, BigInt(value));
    for (let index = 0; index < 3; index++) {
      put(
        IpcWord.CAPS + index,
        BigInt(this.cap()) | random.pick([0n, 0n, 0n, 1n << 62n, 1n << 63n]),
      );
      put(IpcWord.RECV_ANY_LIST + index, this.cap('Endpoint'));
    }
    put(IpcWord.RECEIVE_CNODE, this.cap('CNode'));
    put(IpcWord.RECEIVE_INDEX, this.slot());
    put(IpcWord.RECEIVE_DEPTH, random.pick([0, 0, 0, SANDBOX_BITS]));
    put(IpcWord.TIMEOUT, random.below(3) * 700_000);
  }

  private cap(type?: string) {
    const fitting = this.caps.filter(({ object }) => !type || object.type === type);
    return fitting.length > 0 && this.random.chance(0.95)
      ? this.random.pick(fitting).index
      : this.slot();
  }

  private slot() {
    return this.random.below(2 ** SANDBOX_BITS + 2);
  }

  private argument({ name, kind, type, high }: Argument): Word {
    const { random } = this;
    if (high) return pair(Number(this.argument(high)), Number(this.argument({ name, kind })));
    switch (kind) {
      case 'cap':
        return this.cap(type);
      case 'slot':
        return name === 'sourceSlot' ? this.cap() : this.slot();
      case 'address':
        return name === 'physical' ? 0xfe00_0000 : this.address();
      case 'rights':
        return random.pick([
          0,
          0xffffffff,
          0xffffffff,
          random.below(2 ** 15),
          random.below(2 ** 15) | Right.GRANT,
        ]);
      case 'mapFlags':
        return random.pick(FLAGS);
      case 'objectType':
        return random.pick([1, 2, 3, 4, 5, 6, 7, 7, 7, 8, 10, 11, 11, 11, 11]);
      case 'msginfo':
        return msginfo(
          random.pick([1, 2, 3, Request.PM_EXEC]),
          random.below(7),
          random.pick([0, 0, 0, 1, 3]),
        );
      default:
        return this.smallNumber(name);
    }
  }

  private smallNumber(name: string) {
    const { random } = this;
    if (name === 'sizeBits') return random.pick([2, 3, 4, 4, 4, 12, 12, 15]);
    if (name === 'offset') return random.pick([0, 0, 4000, PAGE_SIZE]);
    if (name === 'bytes') return random.below(4200);
    if (name === 'timeout' || name === 'nanoseconds') return random.below(3) * 700_000;
    if (name === 'priority') return random.pick([0, 3, 254, 254]);
    if (name === 'pages' || name === 'period') return random.below(12);
    if (name === 'depth') return random.pick([0, 0, 0, SANDBOX_BITS]);
    if (name === 'ownerCpu') return -1;
    return random.pick([0, 0, 1, 1, 1, 2, 3, 5]);
  }
}
