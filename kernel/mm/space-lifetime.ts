import { USER_LIMIT } from '../../emulator';
import { releaseFrame } from '../cap/storage';
import type { Kernel } from '../kernel';
import { drainPool } from './cow-pool';
import { unmapRange } from './mapping';
import { noteRemapping, tablesOf } from './page-table';
import type { VSpace } from './vspace';

/** Empties a dead address space. Its page tables wait until every other busy CPU has moved on. */
export function destroyVSpace(kernel: Kernel, vspace: VSpace): void {
  noteRemapping(kernel, vspace);
  drainPool(kernel, vspace);
  vspace.cowReport = null;
  unmapRange(kernel, vspace, 0, USER_LIMIT);
  kernel.machine.releaseAddressSpace(vspace.root);
  const generations = kernel.processors.map((processor) => {
    const quiet = processor === kernel.here || processor.current === null;
    return quiet ? 0 : processor.generation + 1;
  });
  kernel.retired.push({ tables: tablesOf(kernel, vspace), generations });
}

export function freeRetiredTables(kernel: Kernel): void {
  const { retired, processors } = kernel;
  const waiting = retired.findIndex(({ generations }) =>
    processors.some(({ generation, index }) => generation < generations[index]),
  );
  for (const { tables } of retired.splice(0, waiting < 0 ? retired.length : waiting)) {
    for (const table of tables) releaseFrame(kernel, table, 'pageTable');
  }
}
