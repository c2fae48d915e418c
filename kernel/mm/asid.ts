import type { Kernel } from '../kernel';
import { Lock } from '../locks';
import type { VSpace } from './vspace';

/** ASID 0 means none, which is what every address space has on x86-64. */
const ASID_COUNT = 2 ** 16;

/** Gives a VSpace an ASID of the current generation. When they run out, all become stale. */
export function assignAsid(kernel: Kernel, vspace: VSpace): void {
  if (kernel.machine.arch === 'aarch64') {
    kernel.locks.take(Lock.ASID);
    if (kernel.nextAsid === ASID_COUNT) startGeneration(kernel, vspace);
    vspace.asid = kernel.nextAsid++;
  }
  vspace.asidGeneration = kernel.asidGeneration;
}

/** Address spaces that are on a CPU get a new ASID at once, and the others when they next run. */
function startGeneration(kernel: Kernel, asking: VSpace): void {
  kernel.asidGeneration++;
  kernel.nextAsid = 1;
  for (const { current } of kernel.processors) {
    const vspace = current?.vspace;
    const stale = vspace && vspace.asidGeneration !== kernel.asidGeneration;
    if (stale && vspace !== asking) assignAsid(kernel, vspace);
  }
}
