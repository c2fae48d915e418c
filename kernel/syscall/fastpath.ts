import { UNMAPPED } from '../../emulator';
import { IpcWord, Limit, Right, Sys } from '../abi';
import type { Cap } from '../cap/capability';
import { findCap } from '../cap/lookup';
import { capCountIn, isExecRequest, lengthIn, loadMessage, readableBuffer } from '../ipc/buffer';
import type { Endpoint } from '../ipc/endpoint';
import { handOffCall, handOffReply } from '../ipc/hand-off';
import { receive } from '../ipc/rendezvous';
import type { Kernel } from '../kernel';
import { Lock } from '../locks';
import { homeOf } from '../sched/ready-queue';
import type { Tcb } from '../sched/tcb';
import { FOREVER } from '../sched/timers';
import type { BailOut } from '../statistics';
import { FASTPATH_NS, spend } from './cost';
import { listEndpoint, replyToCaller, sendRequest } from './ipc';

/**
 * The common case of client and server: a short message, with no caps, to a thread that waits on
 * this CPU. Nothing here can be refused, allocates, or makes a BigInt. A call that qualifies is a
 * hand-off if it can be, and otherwise goes through the transfer that the slow path uses.
 */

export function hasFastpath(syscall: number): boolean {
  return syscall === Sys.CALL || syscall === Sys.REPLY_RECV || syscall === Sys.REPLY_RECV_ANY;
}

/** Does the syscall and returns null, or leaves it for the slow path and says why. */
export function tryFastpath(kernel: Kernel, thread: Tcb, syscall: number): BailOut | null {
  if (!kernel.host.fastpath) return 'disabled';
  const info = kernel.registerModel.argumentLow(thread.registers, 1);
  if (capCountIn(info) > 0) return 'caps';
  if (lengthIn(info) > Limit.MSG_REGISTER_WORDS) return 'length';
  kernel.locks.take(Lock.CAP);
  return syscall === Sys.CALL ? fastCall(kernel, thread) : fastReplyRecv(kernel, thread, syscall);
}

function endpointCap(thread: Tcb, low: number, high: number, right: number): Cap | null {
  const cap = findCap(thread, low, high);
  return cap !== null && cap.object.type === 'Endpoint' && cap.has(right) ? cap : null;
}

function endpointArgument(
  { registerModel: model }: Kernel,
  thread: Tcb,
  right: number,
): Cap | null {
  const { registers } = thread;
  return endpointCap(
    thread,
    model.argumentLow(registers, 0),
    model.argumentHigh(registers, 0),
    right,
  );
}

function fastCall(kernel: Kernel, thread: Tcb): BailOut | null {
  const cap = endpointArgument(kernel, thread, Right.CALL);
  if (cap === null) return 'capability';
  const waiter = (cap.object as Endpoint).receivers.head;
  if (waiter === null) return 'noReceiver';
  if (homeOf(kernel, waiter.thread) !== kernel.here) return 'otherCpu';
  if (isExecRequest(loadMessage(kernel, thread))) return 'length';

  spend(kernel, FASTPATH_NS);
  if (!handOffCall(kernel, thread, cap, waiter.thread))
    sendRequest(kernel, thread, cap, 'call', FOREVER);
  return null;
}

function fastReplyRecv(kernel: Kernel, thread: Tcb, syscall: number): BailOut | null {
  const any = syscall === Sys.REPLY_RECV_ANY;
  const count = any ? listFromBuffer(kernel, thread) : listFromArgument(kernel, thread);
  if (count === 0) return 'capability';
  const { caller, boundNotification } = thread;
  if (caller === null || caller.phase !== 'served' || caller.frame !== 0) return 'noCaller';
  if (caller.kind === 'fault') return 'faultReply';
  if (homeOf(kernel, caller.thread) !== kernel.here) return 'otherCpu';
  if (boundNotification !== null && boundNotification.pending) return 'notification';
  if (!nextMessageIsSimple(thread, count)) return 'waitingSenders';

  spend(kernel, FASTPATH_NS);
  if (!any && handOffReply(kernel, thread)) return null;
  replyToCaller(kernel, thread);
  receive(kernel, thread, any ? 'recvAny' : 'recv', count);
  return null;
}

/** These two return how many endpoints the thread will receive on, or 0 if any is amiss. */
function listFromArgument(kernel: Kernel, thread: Tcb): number {
  const cap = endpointArgument(kernel, thread, Right.RECV);
  return cap !== null && listEndpoint(thread, 0, cap.object as Endpoint) ? 1 : 0;
}

function listFromBuffer(kernel: Kernel, thread: Tcb): number {
  const count = kernel.registerModel.argumentNumber(thread.registers, 0);
  const buffer = readableBuffer(kernel, thread);
  if (count > Limit.RECV_ANY_MAX || buffer === UNMAPPED) return 0;
  const { words } = kernel.ram;
  const list = (kernel.ram.offsetOf(buffer) >>> 2) + 2 * IpcWord.RECV_ANY_LIST;
  for (let index = 0; index < count; index++) {
    const cap = endpointCap(
      thread,
      words[list + 2 * index],
      words[list + 2 * index + 1],
      Right.RECV,
    );
    if (cap === null || !listEndpoint(thread, index, cap.object as Endpoint)) return 0;
  }
  return count;
}

/** True if no sender waits, or senders wait at one endpoint only and the first one's is short. */
function nextMessageIsSimple({ waiters }: Tcb, count: number): boolean {
  let ready = 0;
  for (let index = 0; index < count; index++) {
    const message = waiters[index].endpoint!.senders.head?.message;
    if (message === undefined) continue;
    const long = message.length > Limit.MSG_REGISTER_WORDS || message.payload !== null;
    if (long || message.caps.length > 0 || ++ready > 1) return false;
  }
  return true;
}
