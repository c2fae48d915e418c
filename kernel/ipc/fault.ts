import { FaultLabel, VmFaultBit } from '../abi';
import { dumpFault } from '../console/dump';
import type { FaultDetails, FaultEvent } from '../events';
import type { Kernel } from '../kernel';
import type { Tcb } from '../sched/tcb';
import { stopThread, unbindNotification } from '../sched/thread-control';
import type { Endpoint } from './endpoint';
import { send } from './rendezvous';
import { Transaction } from './transaction';

export function faultHandlerOf(thread: Tcb): Endpoint | undefined {
  return thread.faultEndpoint?.dead === false ? thread.faultEndpoint : undefined;
}

/** Calls the thread's fault handler on its behalf. Without a handler, the thread stops. */
export function raiseFault(kernel: Kernel, thread: Tcb, details: FaultDetails): void {
  const { registerModel: model } = kernel;
  const handler = faultHandlerOf(thread);
  const rewind = details.kind === 'cap' ? model.syscallLength : 0;
  const ip = model.pc(thread.registers) - BigInt(rewind);
  const fault: FaultEvent = { ...details, thread: thread.id, ip, handler: handler?.id };
  thread.fault = fault;
  kernel.statistics.userFaults++;
  kernel.host.events.fault?.(fault);
  if (!handler) {
    dumpFault(kernel, thread, fault);
    return stopThread(kernel, thread, 'fault');
  }

  const { transaction } = thread;
  const [label, words] = faultMessage(kernel, thread, fault);
  transaction.kind = 'fault';
  transaction.message.compose(label, words, thread.faultBadgeLow, thread.faultBadgeHigh);
  send(kernel, transaction, handler);
}

function faultMessage(kernel: Kernel, { registers }: Tcb, fault: FaultEvent): [number, bigint[]] {
  const { registerModel: model } = kernel;
  switch (fault.kind) {
    case 'vm': {
      const fetch = fault.code & VmFaultBit.FETCH ? 1n : 0n;
      return [FaultLabel.VM, [fault.address, BigInt(fault.code), fault.ip, fetch]];
    }
    case 'exception': {
      const words = [BigInt(fault.vector), BigInt(fault.code >>> 0), fault.ip, model.sp(registers)];
      return [FaultLabel.USER_EXCEPTION, words];
    }
    case 'cap': {
      const syscall = BigInt(model.syscallNumber(registers));
      return [FaultLabel.CAP, [fault.address, BigInt(fault.cause), fault.ip, syscall]];
    }
  }
}

/** ThreadExit. The notice to the fault handler outlives the thread, until it is received. */
export function exitThread(kernel: Kernel, thread: Tcb): void {
  const handler = faultHandlerOf(thread);
  stopThread(kernel, thread, 'exit');
  unbindNotification(kernel, thread);
  // No guest pays for a notice, so their number is bounded as that of caps is.
  if (!handler || kernel.exitNotices >= kernel.caps.capacity) return;
  const notice = new Transaction(thread);
  notice.kind = 'exit';
  notice.message.compose(FaultLabel.THREAD_EXIT, [], thread.faultBadgeLow, thread.faultBadgeHigh);
  send(kernel, notice, handler);
}
