import type { Kernel } from '../kernel';
import { Lock } from '../locks';
import { drawText } from './screen';

/** A guest's own output. */
export function print(kernel: Kernel, bytes: Uint8Array): void {
  kernel.locks.take(Lock.SERIAL);
  drawText(kernel, bytes);
  if (bytes.length > 0) kernel.host.output(bytes);
}

/** A line of the kernel's log. */
export function log(kernel: Kernel, line: string): void {
  kernel.locks.take(Lock.SERIAL);
  logUnlocked(kernel, line);
}

function logUnlocked(kernel: Kernel, line: string): void {
  drawText(kernel, new TextEncoder().encode(`${line}\n`));
  kernel.host.log(line);
}

/** Halts the machine. It takes no lock, as whoever holds one will never release it. */
export function reportPanic(kernel: Kernel, message: string): void {
  kernel.panicMessage = message;
  kernel.console.enabled = true;
  logUnlocked(kernel, `kernel panic on CPU ${kernel.here.index}: ${message}`);
  kernel.machine.requestStop();
}
