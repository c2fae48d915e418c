import { Err } from '../abi';
import type { CNode } from '../cap/cnode';
import { releaseStorage } from '../cap/storage';
import type { StopCause } from '../events';
import { cancelWait, endWait, voidTransaction } from '../ipc/cancel';
import { abandonCaller } from '../ipc/reply';
import type { Kernel } from '../kernel';
import { Lock } from '../locks';
import type { VSpace } from '../mm/vspace';
import { setResult, wake } from './blocking';
import { unbindSchedContext } from './budget';
import { endLoan } from './inheritance';
import { dequeue } from './ready-queue';
import { activateSpace } from './switch';
import type { Tcb } from './tcb';
import { cancelTimer } from './timers';

/** The thread must be Inactive, and have both its spaces. */
export function startThread(kernel: Kernel, thread: Tcb): void {
  kernel.locks.take(Lock.TCB);
  thread.stoppedBy = null;
  wake(kernel, thread);
  kernel.host.events.threadStart?.({ thread: thread.id });
}

/** Makes a thread Inactive. If it is started again, a wait gives INTERRUPTED and a fault recurs. */
export function stopThread(kernel: Kernel, thread: Tcb, cause: StopCause): void {
  // A suspended server may yet answer. Any other has died.
  if (cause !== 'suspend') dropCalls(kernel, thread);
  if (thread.state === 'Inactive') return;
  kernel.locks.take(Lock.TCB);
  if (thread.state === 'Blocked') interruptWait(kernel, thread);
  cancelTimer(kernel, thread);
  dequeue(kernel, thread);
  thread.state = 'Inactive';
  thread.blockedOn = null;
  thread.stoppedBy = cause;
  kernel.host.events.threadExit?.({ thread: thread.id, cause });
}

function interruptWait(kernel: Kernel, thread: Tcb): void {
  const { registerModel: model } = kernel;
  const { registers, fault } = thread;
  cancelWait(kernel, thread);
  if (fault === null) setResult(kernel, thread, Err.INTERRUPTED);
  else if (fault.kind === 'cap') model.setPc(registers, fault.ip);
}

/** Abandons its caller, and gives up the Calls that it left to run its dispatcher. */
function dropCalls(kernel: Kernel, thread: Tcb): void {
  abandonCaller(kernel, thread);
  for (const call of thread.diverted.splice(0)) voidTransaction(call);
}

export function unbindNotification(kernel: Kernel, thread: Tcb): void {
  if (!thread.boundNotification) return;
  kernel.locks.take(Lock.NOTIFICATION);
  thread.boundNotification.boundThread = null;
  thread.boundNotification = null;
}

/** Moves a thread, in any state, to other spaces. It gets its kernel stack the first time. */
export function setSpaces(
  kernel: Kernel,
  thread: Tcb,
  cspace: CNode,
  vspace: VSpace,
  depth: number,
): void {
  if (thread.kernelStack === 0) {
    kernel.frames.require(1);
    thread.kernelStack = kernel.frames.allocate('kernelStack', thread.id);
  }
  kernel.locks.take(Lock.TCB);
  // A futex belongs to an address space, and a futex wait may end for no reason.
  if (thread.blockedOn === 'futex' && vspace !== thread.vspace) endWait(kernel, thread, Err.OK);
  leaveSpaces(thread);
  thread.cspace = cspace;
  thread.vspace = vspace;
  thread.cspaceDepth = depth;
  thread.bufferVersion = -1;
  cspace.threads.add(thread);
  vspace.threads.add(thread);
  if (thread.processor) activateSpace(kernel, thread);
}

function leaveSpaces(thread: Tcb): void {
  thread.cspace?.threads.delete(thread);
  thread.vspace?.threads.delete(thread);
  thread.cspace = thread.vspace = null;
}

/** The last cap is gone. A thread that is on a CPU lasts until the scheduler lets go of it. */
export function destroyThread(kernel: Kernel, thread: Tcb): void {
  stopThread(kernel, thread, 'destroyed');
  unbindNotification(kernel, thread);
  if (thread.schedContext) unbindSchedContext(kernel, thread.schedContext);
  while (thread.loans.top) endLoan(kernel, thread.loans.top.owner);
  leaveSpaces(thread);
  if (thread.processor) kernel.pendingDestroy.push(thread);
  else releaseThread(kernel, thread);
}

export function releaseThread(kernel: Kernel, thread: Tcb): void {
  if (thread.kernelStack !== 0) kernel.frames.free(thread.kernelStack, 'kernelStack');
  thread.kernelStack = 0;
  releaseStorage(kernel, thread);
}
