import { signal } from '../ipc/signal';
import type { Kernel } from '../kernel';
import { Lock } from '../locks';
import { highHalf, lowHalf } from '../word';
import type { IrqHandler } from './objects';

export function addHandler(kernel: Kernel, handler: IrqHandler): void {
  const sharing = kernel.irqHandlers.get(handler.line) ?? new Set();
  kernel.irqHandlers.set(handler.line, sharing.add(handler));
  routeInterrupts(kernel);
}

export function removeHandler(kernel: Kernel, handler: IrqHandler): void {
  const sharing = kernel.irqHandlers.get(handler.line);
  if (!sharing) return;
  sharing.delete(handler);
  if (sharing.size > 0) return;
  kernel.locks.take(Lock.IRQ);
  kernel.irqHandlers.delete(handler.line);
  kernel.machine.interrupts.mask(handler.line);
}

/** Opens the handler's line if it is ready for an interrupt. A line that none wants shuts itself. */
export function unmaskIfArmed(kernel: Kernel, handler: IrqHandler): void {
  kernel.locks.take(Lock.IRQ);
  if (handler.armed) kernel.machine.interrupts.unmask(handler.line);
}

/** Device interrupts go to the first CPU that is online. */
export function routeInterrupts(kernel: Kernel): void {
  kernel.locks.take(Lock.IRQ);
  const target = kernel.processors.findIndex(({ online }) => online);
  for (const line of kernel.irqHandlers.keys()) kernel.machine.interrupts.route(line, target);
}

/** Signals every armed handler of a line. The line stays masked until one of them acknowledges. */
export function dispatchInterrupt(kernel: Kernel, line: number): void {
  kernel.locks.take(Lock.IRQ);
  kernel.statistics.interrupts++;
  kernel.host.events.interrupt?.({ cpu: kernel.here.index, line });
  const bit = 1n << BigInt(line % 64);
  for (const handler of kernel.irqHandlers.get(line) ?? []) {
    if (!handler.armed) continue;
    handler.acknowledged = false;
    signal(kernel, handler.notification!, lowHalf(bit), highHalf(bit));
  }
}

/** Whether a key or a byte on the serial port would wake a thread. */
export function awaitsInput(kernel: Kernel): boolean {
  const { layout, serial } = kernel.machine;
  const lines = [serial.listening ? layout.serial.line : undefined, layout.keyboard?.line];
  return [...kernel.irqHandlers].some(
    ([line, handlers]) => lines.includes(line) && [...handlers].some(wouldWakeThread),
  );
}

function wouldWakeThread({ armed, notification }: IrqHandler): boolean {
  if (!armed || !notification) return false;
  const { waiter, boundThread: bound } = notification;
  const reason = bound?.blockedOn;
  const divertible = (reason === 'call' || reason === 'reply') && bound?.dispatcher !== 0;
  return waiter !== null || reason === 'recv' || reason === 'recvAny' || divertible;
}
