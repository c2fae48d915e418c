import { Err, IpcWord, Limit, Right } from '../abi';
import type { Cap } from '../cap/capability';
import { refuseType, requireCap, requireObject } from '../cap/checks';
import { deleteCap } from '../cap/delete';
import {
  bufferWord,
  isExecRequest,
  loadExecPayload,
  loadMessage,
  loadReceiveSlots,
  requireBuffer,
} from '../ipc/buffer';
import { Waiter, type Endpoint } from '../ipc/endpoint';
import { receive, send } from '../ipc/rendezvous';
import { abandonCaller, reply } from '../ipc/reply';
import type { Kernel } from '../kernel';
import { refuseState } from '../refusal';
import type { Tcb } from '../sched/tcb';
import { FOREVER } from '../sched/timers';
import { HANDLED, type Call, type Outcome } from './call';

/** How one of the IPC syscalls differs from the plainest of its family. */
export interface Variant {
  readonly timed?: boolean;
  readonly replies?: boolean;
}

function timeoutOf({ kernel, thread }: Call, timed = false): number {
  return timed ? Number(bufferWord(kernel, thread, IpcWord.TIMEOUT)) : FOREVER;
}

/** The timed calls treat any other object as no cap at all. */
function endpointOperand(call: Call, timed = false): Cap & { object: Endpoint } {
  const cap = call.anyCap(0);
  if (timed && cap.object.type !== 'Endpoint')
    refuseType(cap, 'Endpoint', 'endpoint', Err.INVALID_CAPABILITY);
  return call.cap(0, 'Endpoint');
}

/** Sends the message that the thread has loaded through an endpoint cap. */
export function sendRequest(
  kernel: Kernel,
  thread: Tcb,
  cap: Cap,
  kind: 'send' | 'call',
  timeout: number,
): void {
  const { transaction } = thread;
  const { message } = transaction;
  message.setBadge(cap.badgeLow, cap.badgeHigh);
  transaction.kind = kind;
  if (isExecRequest(message)) loadExecPayload(kernel, thread, message);
  if (kind === 'call') loadReceiveSlots(kernel, thread, transaction.replySlots);
  send(kernel, transaction, cap.object as Endpoint, timeout);
}

export function sysSend(call: Call, { timed }: Variant = {}): Outcome {
  const { kernel, thread } = call;
  const target = call.anyCap(0);
  if (target.reply && !timed) {
    reply(kernel, thread, target.reply, loadMessage(kernel, thread));
    return deleteCap(kernel, target);
  }
  const cap = endpointOperand(call, timed);
  loadMessage(kernel, thread);
  sendRequest(kernel, thread, cap, 'send', timeoutOf(call, timed));
  return HANDLED;
}

export function sysCall(call: Call): Outcome {
  const { kernel, thread } = call;
  const cap = endpointOperand(call);
  loadMessage(kernel, thread);
  sendRequest(kernel, thread, cap, 'call', FOREVER);
  return HANDLED;
}

/** Answers the thread's caller, if it has one. A refusal leaves the caller waiting. */
export function replyToCaller(kernel: Kernel, thread: Tcb): void {
  if (thread.caller === null) return;
  reply(kernel, thread, thread.caller, loadMessage(kernel, thread));
  thread.caller = null;
}

function finishAndReceive(
  call: Call,
  reason: 'recv' | 'recvAny',
  count: number,
  variant: Variant,
): Outcome {
  const { kernel, thread } = call;
  const timeout = timeoutOf(call, variant.timed);
  if (variant.replies) replyToCaller(kernel, thread);
  else abandonCaller(kernel, thread);
  receive(kernel, thread, reason, count, timeout);
  return HANDLED;
}

export function sysRecv(call: Call, variant: Variant = {}): Outcome {
  call.thread.waiters[0].endpoint = endpointOperand(call, variant.timed).object;
  return finishAndReceive(call, 'recv', 1, variant);
}

export function sysRecvAny(call: Call, variant: Variant = {}): Outcome {
  const { kernel, thread } = call;
  const { ram } = kernel;
  const count = call.between(0, 1, Limit.RECV_ANY_MAX);
  const list = requireBuffer(kernel, thread, 'read') + IpcWord.RECV_ANY_LIST * 8;
  for (let index = 0; index < count; index++) {
    const operand = `list[${index}]`;
    const entry = list + index * 8;
    const cap = requireCap(kernel, thread, ram.read32(entry), ram.read32(entry + 4), operand);
    if (!listEndpoint(thread, index, requireObject(cap, 'Endpoint', Right.RECV, operand))) {
      refuseState(`${operand} repeats an endpoint`, Err.INVALID_ARGUMENT);
    }
  }
  return finishAndReceive(call, 'recvAny', count, variant);
}

/** Makes an endpoint the next that the thread will receive on, unless it is listed already. */
export function listEndpoint(thread: Tcb, index: number, endpoint: Endpoint): boolean {
  const { waiters } = thread;
  for (let earlier = 0; earlier < index; earlier++) {
    if (waiters[earlier].endpoint === endpoint) return false;
  }
  (waiters[index] ??= new Waiter(thread, index)).endpoint = endpoint;
  return true;
}
