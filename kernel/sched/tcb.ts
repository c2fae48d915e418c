import type { RegisterFile } from '../../emulator';
import type { CNode } from '../cap/cnode';
import { ObjectHeader, type Placement } from '../cap/object';
import { Heap, HeapNode } from '../collections/heap';
import { Waiter, type Endpoint } from '../ipc/endpoint';
import { ReceiveSlots } from '../ipc/message';
import type { Notification } from '../ipc/notification';
import { Transaction } from '../ipc/transaction';
import type { FaultEvent, StopCause } from '../events';
import type { VSpace } from '../mm/vspace';
import type { Processor } from './processor';
import { BACKGROUND_DEADLINE, BACKGROUND_REST, type SchedContext } from './sched-context';

/** A Ready thread that has no SchedContext, or no budget left, is in no ready queue. */
export type ThreadState = 'Inactive' | 'Ready' | 'Running' | 'Blocked';

/** `call` is a Call that no server has taken; `reply` is one that a server has. */
export type BlockedReason =
  'send' | 'call' | 'reply' | 'fault' | 'recv' | 'recvAny' | 'notification' | 'futex' | 'sleep';

export const ANY_CPU = -1;

export class Tcb extends ObjectHeader {
  readonly type = 'TCB';
  state: ThreadState = 'Inactive';
  blockedOn: BlockedReason | null = null;
  /** When it blocked, in ns. */
  blockedSince = 0;
  /** Why it is Inactive, if it ever ran. */
  stoppedBy: StopCause | null = null;
  /** The fault that it is blocked on, or that made it Inactive. */
  fault: FaultEvent | null = null;

  /** The CPU that holds its registers. While there is one, `saved` is out of date. */
  processor: Processor | null = null;
  lastCpu = ANY_CPU;
  affinity = ANY_CPU;
  /** Its kernel stack's frame, or 0 before it is given an address space. */
  kernelStack = 0;

  vspace: VSpace | null = null;
  cspace: CNode | null = null;
  cspaceDepth = 0;
  /** From SetInvokeDepths, for the first and second slot operand. */
  invokeDepths: readonly [number, number] = [0, 0];
  ipcBuffer = 0;
  /** Where the IPC buffer was found writable, while the VSpace is still at `bufferVersion`. */
  bufferPhysical = 0;
  bufferVersion = -1;

  faultEndpoint: Endpoint | null = null;
  faultBadgeLow = 0;
  faultBadgeHigh = 0;
  boundNotification: Notification | null = null;
  dispatcher = 0;

  /** What it is sending, or will send next. */
  transaction: Transaction = new Transaction(this);
  /** Calls set aside for the dispatcher, innermost last. */
  readonly diverted: Transaction[] = [];
  /** The Call or fault that it has received and not answered. */
  caller: Transaction | null = null;
  readonly receiveSlots = new ReceiveSlots();
  /** The first `waiterCount` are in queues. */
  readonly waiters: Waiter[] = [new Waiter(this, 0)];
  waiterCount = 0;
  awaitedNotification: Notification | null = null;
  futexAddress = 0;

  schedContext: SchedContext | null = null;
  /** Its own deadline, in ticks. */
  basePriority = BACKGROUND_DEADLINE;
  baseRest = BACKGROUND_REST;
  /** What it is scheduled by: the earliest of its own deadline and those lent to it. */
  priority = BACKGROUND_DEADLINE;
  priorityRest = BACKGROUND_REST;
  /** 1-254 under the offlining policy, else 0. */
  offliningPriority = 0;
  readonly loans = new Heap<Tcb>();
  /** Its place among the `loans` of `borrower`. */
  readonly loan: HeapNode<Tcb> = new HeapNode(this);
  borrower: Tcb | null = null;
  readonly readyNode: HeapNode<Tcb> = new HeapNode(this);
  /** Its timeout while Blocked, or its refill while Ready. The key is in ns. */
  readonly timer: HeapNode<Tcb> = new HeapNode(this);
  /** The CPU that armed the timer. */
  timerOwner = 0;
  userTicks = 0;
  systemTicks = 0;

  constructor(
    placement: Placement,
    readonly saved: RegisterFile,
  ) {
    super(placement);
  }

  /** Its registers, wherever they are now. Do not keep the array. */
  get registers(): RegisterFile {
    return this.processor === null ? this.saved : this.processor.cpu.registers;
  }
}
