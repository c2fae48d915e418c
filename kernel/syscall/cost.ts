import type { Kernel } from '../kernel';

/** The virtual time that a kernel entry takes. An instruction takes 1 ns. */
export const FASTPATH_NS = 200;
export const ENTRY_NS = 800;

export function spend({ here }: Kernel, nanoseconds: number): void {
  here.cpu.charge(nanoseconds);
  here.systemNs += nanoseconds;
}
