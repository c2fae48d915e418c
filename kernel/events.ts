import type { LabelName } from './abi';
import type { CapOperation } from './cap/capability';
import type { Reason } from './refusal';
import type { BlockedReason } from './sched/tcb';
import type { BailOut } from './statistics';

/** Why a thread became Inactive. `space`: its VSpace or root CNode was destroyed. */
export type StopCause = 'exit' | 'suspend' | 'fault' | 'destroyed' | 'space';

/** A fault that the kernel cannot resolve. The thread's registers stay at the instruction. */
export type FaultEvent = {
  readonly thread: number;
  readonly ip: bigint;
  /** The endpoint that gets it. Without one, a `vm` or `exception` fault stops the thread. */
  readonly handler?: number;
} & FaultDetails;

export type FaultDetails =
  | {
      readonly kind: 'vm';
      readonly address: bigint;
      /** `VmFaultBit`s. */
      readonly code: number;
      readonly cause: 'unmapped' | 'protection' | 'outOfMemory';
    }
  | {
      readonly kind: 'exception';
      readonly vector: number;
      readonly code: number;
      readonly description: string;
    }
  /** `cause` is a `CapFaultCause`. A refusal event comes first, with the whole lookup. */
  | { readonly kind: 'cap'; readonly address: bigint; readonly cause: number };

export interface IpcEvent {
  readonly kind: 'send' | 'call' | 'reply' | 'fault' | 'exit';
  readonly sender: number;
  readonly receiver: number;
  /** For a reply, the endpoint that the request came through. */
  readonly endpoint: number;
  readonly label: number;
  readonly badge: bigint;
  readonly words: readonly bigint[];
  readonly capCount: number;
}

/** A syscall turned down. Timeouts, interruptions and WOULD_BLOCK are not refusals. */
export interface RefusalEvent {
  readonly thread: number;
  readonly syscall: number;
  /** For Invoke, if the label is one that the object has. */
  readonly label?: LabelName;
  readonly code: number;
  readonly reason: Reason;
}

export interface SyscallEndEvent {
  readonly thread: number;
  readonly syscall: number;
  readonly label?: LabelName;
  /** The object that a0 named, if any. */
  readonly object?: number;
  readonly fastpath: boolean;
  /** Why a Call, ReplyRecv or ReplyRecvAny took the slow path. */
  readonly bailOut?: BailOut;
  /** A mask for `lockNames`. */
  readonly locks: number;
}

/** Threads, objects and CPUs go by id or index. Times are in ns and deadlines in ticks. */
export interface KernelEvents {
  threadStart: { thread: number };
  threadExit: { thread: number; cause: StopCause };
  /** No thread means that the CPU was, or is now, idle. */
  threadSwitch: { cpu: number; from?: number; to?: number };
  threadBlock: { thread: number; reason: BlockedReason };
  threadWake: { thread: number };
  migration: { thread: number; from: number; to: number };
  /** `lender` is there when the deadline is inherited. */
  priorityChange: { thread: number; deadline: number; lender?: number };
  budgetExhausted: { thread: number; refillAt: number };
  budgetRefill: { thread: number; budget: number; deadline: number };
  /** A tick was charged to a running thread. */
  tick: { cpu: number; thread: number; remaining: number };
  /** Its period ended while it was running and had budget left. */
  deadlineMiss: { thread: number; deadline: number };
  cpuChange: { cpu: number; online: boolean; timerCpu: number };
  interrupt: { cpu: number; line: number };
  /** The thread's registers still hold the arguments. */
  syscallStart: { thread: number; syscall: number };
  /** The entry is over, though the thread may now be blocked. */
  syscallEnd: SyscallEndEvent;
  refusal: RefusalEvent;
  /** At delivery. */
  ipc: IpcEvent;
  signal: { notification: number; bits: bigint };
  fault: FaultEvent;
  /** A fault that the kernel resolved by itself. */
  pageIn: { vspace: number; address: number; kind: 'demand' | 'cow' | 'stack' };
  /** Once per kernel entry, at its end, for each VSpace whose areas or pages changed. */
  mappingChange: { vspace: number };
  /** `thread` is the one whose syscall did it, or 0. */
  slotChange: {
    cnode: number;
    index: number;
    thread: number;
    operation: CapOperation | 'moveIn' | 'moveOut' | 'delete';
  };
  rename: { object: number; name: string };
}

/**
 * Handlers run in the middle of a kernel entry. They may read through kernel/inspect and call
 * `System.requestStop`, and must change nothing else.
 */
export type KernelObserver = {
  readonly [Name in keyof KernelEvents]?: (event: Readonly<KernelEvents[Name]>) => void;
};

/** One observer that calls them all. An event that nobody wants has no handler, and costs nothing. */
export function combineObservers(observers: readonly KernelObserver[]): KernelObserver {
  type Handler = (event: unknown) => void;
  const combined: Record<string, Handler> = {};
  for (const observer of observers) {
    for (const [name, handler] of Object.entries(observer) as [string, Handler | undefined][]) {
      if (!handler) continue;
      const earlier = combined[name];
      combined[name] = earlier ? (event) => (earlier(event), handler(event)) : handler;
    }
  }
  return combined;
}
