import type { Kernel } from '../kernel';
import { Lock } from '../locks';

/** A guest's own output. */
export function print(kernel: Kernel, bytes: Uint8Array): void {
  kernel.locks.take(Lock.SERIAL);
  if (bytes.length > 0) kernel.host.output(bytes);
}

/** A line of the kernel's log. */
export function log(kernel: Kernel, line: string): void {
  kernel.locks.take(Lock.SERIAL);
  kernel.host.log(line);
}

/** Halts the machine. It takes no lock, as whoever holds one will never release it. */
export function reportPanic(kernel: Kernel, message: string): void {
  kernel.panicMessage = message;
  kernel.console.enabled = true;
  kernel.host.log(`kernel panic on CPU ${kernel.here.index}: ${message}`);
  kernel.machine.requestStop();
}
