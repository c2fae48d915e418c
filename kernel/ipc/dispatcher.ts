import { Err } from '../abi';
import type { Kernel } from '../kernel';
import { Lock } from '../locks';
import { copyFromUser, tryCopyToUser } from '../mm/user-memory';
import { refuseState } from '../refusal';
import { block, setResult, wake } from '../sched/blocking';
import { endLoan, lend } from '../sched/inheritance';
import type { Tcb } from '../sched/tcb';
import { alignDown, hex } from '../word';
import { storeMessage } from './buffer';
import { endWait, recycle, voidTransaction } from './cancel';
import { encodeFrame, FRAME_LAYOUTS, hasMagic, restoreFrame } from './dispatcher-frame';
import { send } from './rendezvous';
import { Transaction } from './transaction';

/** A dispatcher may leave by longjmp, so the oldest of this many diverted Calls is given up. */
const MAX_DIVERTED = 64;

/** Sets a blocked Call aside, and sends its thread into its dispatcher with the pending bits. */
export function divertCall(kernel: Kernel, thread: Tcb): void {
  const { registerModel: model } = kernel;
  const { registers, transaction: call } = thread;
  const notification = thread.boundNotification!;
  const layout = FRAME_LAYOUTS[kernel.machine.arch];
  const frame = alignDown(
    Number(model.sp(registers)) - layout.redZone - layout.bytes,
    layout.alignment,
  );
  const stackPointer = frame - layout.returnSlot;
  const bytes = new Uint8Array(layout.returnSlot + layout.bytes);
  bytes.set(encodeFrame(model, layout, registers, notification.bits), layout.returnSlot);
  if (stackPointer <= 0 || !tryCopyToUser(kernel, thread, stackPointer, bytes)) {
    return endWait(kernel, thread, call.phase === 'sending' ? Err.RESTART : Err.INTERRUPTED);
  }

  kernel.locks.take(Lock.ENDPOINT);
  notification.clear();
  endLoan(kernel, thread);
  if (call.phase === 'sending') call.queue!.remove(call);
  call.frame = frame;
  if (thread.diverted.push(call) > MAX_DIVERTED) voidTransaction(thread.diverted.shift()!);
  thread.transaction = new Transaction(thread);

  model.setPc(registers, BigInt(thread.dispatcher));
  model.setSp(registers, BigInt(stackPointer));
  model.setFirstArgument(registers, BigInt(frame));
  wake(kernel, thread);
}

/** NotifReturn: restores a frame, and goes on with the Call that it interrupted. */
export function returnFromDispatcher(kernel: Kernel, thread: Tcb, address: number): void {
  const { registerModel: model } = kernel;
  const layout = FRAME_LAYOUTS[kernel.machine.arch];
  const frame = copyFromUser(kernel, thread, address, layout.bytes);
  if (!hasMagic(model, frame)) {
    refuseState(`there is no dispatcher frame at ${hex(address)}`, Err.INVALID_ARGUMENT);
  }
  restoreFrame(model, layout, thread.registers, frame);

  // A frame that has been copied elsewhere stands for the innermost Call.
  const position = thread.diverted.findLastIndex((call) => call.frame === address);
  const [call, ...skipped] = thread.diverted.splice(position);
  kernel.locks.take(Lock.ENDPOINT);
  skipped.forEach(voidTransaction);
  if (call) resumeCall(kernel, call);
  else setResult(kernel, thread, Err.INTERRUPTED);
  // Bits that came while the dispatcher ran would otherwise wait for the Call to end.
  const blocked = thread.state === 'Blocked';
  if (blocked && thread.dispatcher !== 0 && thread.boundNotification?.pending)
    divertCall(kernel, thread);
}

function resumeCall(kernel: Kernel, call: Transaction): void {
  const { thread, endpoint, phase } = call;
  call.frame = 0;
  if (phase === 'finished') {
    voidTransaction(call);
    if (call.outcome === Err.OK) storeMessage(kernel, thread, call.message, call.message.caps);
    return setResult(kernel, thread, call.outcome);
  }

  thread.transaction = call;
  if (phase === 'served') {
    block(kernel, thread, 'reply');
    return lend(kernel, thread, call.server!);
  }
  recycle(call);
  if (endpoint!.dead) setResult(kernel, thread, Err.INVALID_CAPABILITY);
  else send(kernel, call, endpoint!);
}
