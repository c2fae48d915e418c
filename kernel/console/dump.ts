import { VmFaultBit } from '../abi';
import { displayName } from '../cap/object';
import type { FaultEvent } from '../events';
import type { Kernel } from '../kernel';
import type { Tcb } from '../sched/tcb';
import { hex } from '../word';
import { log } from './console';

const REGISTERS_PER_LINE = 4;
const VM_CAUSES = {
  unmapped: 'where nothing is mapped',
  protection: 'which its mapping does not allow',
  outOfMemory: 'with no memory left for the page',
};

function describeFault(fault: FaultEvent): string {
  if (fault.kind === 'exception') return fault.description;
  if (fault.kind === 'cap') return `use of cap address ${fault.address}, which names no cap`;
  let access = fault.code & VmFaultBit.WRITE ? 'write to' : 'read of';
  if (fault.code & VmFaultBit.FETCH) access = 'instruction fetch from';
  return `${access} ${hex(fault.address)}, ${VM_CAUSES[fault.cause]}`;
}

export function dumpFault(kernel: Kernel, thread: Tcb, fault: FaultEvent): void {
  const where = `${displayName(thread)} at ip ${hex(fault.ip)}`;
  log(kernel, `unhandled fault in ${where}: ${describeFault(fault)}`);
  dumpRegisters(kernel, thread);
}

/** DebugDumpState. */
export function dumpState(kernel: Kernel, thread: Tcb): void {
  log(kernel, `${displayName(thread)} on CPU ${kernel.here.index} at ${kernel.now} ns`);
  dumpRegisters(kernel, thread);
  for (const { index, current, readyCount, online } of kernel.processors) {
    const running = current ? displayName(current) : 'idle';
    log(kernel, `  CPU ${index}: ${running}, ${readyCount} ready${online ? '' : ', offline'}`);
  }
}

function dumpRegisters(kernel: Kernel, { registers }: Tcb): void {
  const cells = kernel.registerModel.general.map(
    (register) =>
      `${register.name.padStart(6)} ${register.read(registers).toString(16).padStart(16, '0')}`,
  );
  while (cells.length > 0) log(kernel, cells.splice(0, REGISTERS_PER_LINE).join(' '));
}
