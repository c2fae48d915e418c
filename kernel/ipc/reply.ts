import { Err } from '../abi';
import type { Kernel } from '../kernel';
import { Lock } from '../locks';
import { setResult, wake } from '../sched/blocking';
import { endLoan } from '../sched/inheritance';
import type { Tcb } from '../sched/tcb';
import { storeMessage } from './buffer';
import { recycle } from './cancel';
import { transferCaps } from './cap-transfer';
import { NO_CAPS, type Message } from './message';
import { ipcEvent } from './rendezvous';
import type { Transaction } from './transaction';

/** Answers a Call or a fault. If its thread no longer waits, the reply is discarded. */
export function reply(kernel: Kernel, server: Tcb, call: Transaction, message: Message): void {
  if (call.phase !== 'served') return;
  const { thread: client, kind } = call;
  const endpoint = call.endpoint!;
  const arrived =
    kind === 'call' ? transferCaps(kernel, message, server, client, call.replySlots) : NO_CAPS;

  kernel.locks.take(Lock.ENDPOINT);
  if (call.frame !== 0) {
    finishDiverted(call, Err.OK);
    call.message.image.set(message.image);
    call.message.payload = null;
    call.message.caps = arrived;
  } else {
    recycle(call);
    endLoan(kernel, client);
    if (kind === 'call') {
      storeMessage(kernel, client, message, arrived);
      setResult(kernel, client, Err.OK);
      wake(kernel, client);
    } else {
      resumeFaulter(kernel, client);
    }
  }
  kernel.statistics.messages++;
  kernel.host.events.ipc?.(ipcEvent('reply', server, client, endpoint, message));
}

/** After a CapFault the syscall fails. After any other fault the instruction runs again. */
export function resumeFaulter(kernel: Kernel, thread: Tcb): void {
  if (thread.fault?.kind === 'cap') setResult(kernel, thread, Err.INVALID_CAPABILITY);
  wake(kernel, thread);
}

/** Keeps the end of a Call for when its thread comes back from the dispatcher. */
export function finishDiverted(call: Transaction, outcome: number): void {
  recycle(call);
  call.phase = 'finished';
  call.outcome = outcome;
}

/** The means to reply is gone. A Call fails; a faulter stays blocked. */
export function abandon(kernel: Kernel, call: Transaction): void {
  if (call.phase !== 'served') return;
  kernel.locks.take(Lock.ENDPOINT);
  if (call.frame !== 0) return finishDiverted(call, Err.CANCELLED);
  recycle(call);
  endLoan(kernel, call.thread);
  if (call.kind === 'fault') return;
  setResult(kernel, call.thread, Err.CANCELLED);
  wake(kernel, call.thread);
}

export function abandonCaller(kernel: Kernel, server: Tcb): void {
  const { caller } = server;
  if (caller === null) return;
  server.caller = null;
  abandon(kernel, caller);
}
