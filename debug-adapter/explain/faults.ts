import type { FaultEvent } from '../../kernel';
import {
  CAP_FAULT_CAUSES,
  MapFlag,
  nameOf,
  PAGE_SIZE,
  REGION_KINDS,
  RegionKind,
  VmFaultBit,
} from '../../kernel/abi';
import { type Area, endOf, findObject, type Tcb } from '../../kernel/inspect';
import { byteSize, count, hex } from '../protocol/format';
import type { Guest } from '../target/guest';
import { receiverAt } from './messages';
import type { Explanation } from './words';

type Fault<Kind> = Extract<FaultEvent, { kind: Kind }>;

/** An address below this is taken for NULL plus the offset of a member or element. */
const NULL_REACH = 0x10000;
/** A frame of this size is the likelier culprit than the depth of the stack. */
const LARGE_FRAME = 256 * 1024;

/** Whether the fault ends its thread: nobody handles it, or a system server that can only give up. */
export function isCrash(guest: Guest, fault: FaultEvent): boolean {
  if (fault.kind === 'cap') return false;
  if (fault.handler === undefined) return true;
  const handler = receiverAt(findObject(guest.kernel, 'Endpoint', fault.handler));
  if (!handler || !guest.isSystem(handler)) return false;
  return fault.kind === 'exception' || fault.cause !== 'outOfMemory';
}

/** The thread must still be at the faulting instruction. */
export function explainFault(guest: Guest, thread: Tcb, fault: FaultEvent): Explanation {
  switch (fault.kind) {
    case 'vm':
      return explainAccess(guest, thread, fault);
    case 'exception':
      return explainException(guest, fault);
    case 'cap': {
      const { doc } = CAP_FAULT_CAUSES[nameOf(CAP_FAULT_CAUSES, fault.cause)!];
      return {
        title: 'capability fault',
        cause: `Cap address ${fault.address} does not resolve. ${doc}`,
        remedy: 'Check that the cap was given to this process and has not been deleted.',
      };
    }
  }
}

function explainAccess(guest: Guest, thread: Tcb, fault: Fault<'vm'>): Explanation {
  const address = Number(fault.address);
  const symbol = guest.symbolsOf(thread.vspace).describeAddress(address);
  const where = hex(fault.address) + (symbol ? ` (${symbol})` : '');
  const area = thread.vspace?.areaAt(address);
  if (fault.cause === 'outOfMemory') {
    return {
      title: 'out of memory',
      cause: `No free page is left to put behind ${where}.`,
      remedy:
        area?.regionKind === RegionKind.STACK
          ? 'That is the stack: look for recursion that does not end, or give the machine more memory.'
          : 'Use less memory, or give the machine more.',
    };
  }
  if (fault.code & VmFaultBit.FETCH) return explainJump(address, where, area);

  const access = fault.code & VmFaultBit.WRITE ? `wrote to ${where}` : `read from ${where}`;
  const overflow = explainOverflow(guest, thread, address);
  if (overflow) return overflow;
  if (!area && address < NULL_REACH) {
    return {
      title: 'null pointer dereference',
      cause: `It ${access}, ${address === 0 ? 'which is NULL' : `${count(address, 'byte')} past NULL`}.`,
      remedy: 'Set the pointer, or check it, before using it.',
    };
  }
  if (!area) return explainUnmapped(thread, address, access);
  if (!(area.flags & MapFlag.USER)) {
    return {
      title: 'access to protected memory',
      cause: `It ${access}, which is mapped without access for programs.`,
      remedy: 'Unless this is a guard page, map it with VSPACE_FLAG_USER or PROT_READ.',
    };
  }
  const isImage = address < guest.symbolsOf(thread.vspace).entry || symbol !== undefined;
  return {
    title: 'write to read-only memory',
    cause: `It ${access}, which is mapped read-only.`,
    remedy: isImage
      ? 'String literals, const objects and code cannot be changed: write to a copy.'
      : 'Map the page writable, or write to a copy.',
  };
}

function explainJump(address: number, where: string, area: Area | undefined): Explanation {
  if (address < NULL_REACH && !area) {
    return {
      title: 'call through a null pointer',
      cause: `It jumped to ${where}.`,
      remedy: 'Look for a null function pointer, or a return from the first function of a thread.',
    };
  }
  return {
    title: 'jump to memory that is not code',
    cause: `It jumped to ${where}, which is ${area ? 'not executable' : 'not mapped'}.`,
    remedy: 'Look for a bad function pointer, or a buffer overflow that reached a return address.',
  };
}

/** An access inside the innermost frame that fails means the frame has left the stack. */
function explainOverflow(guest: Guest, thread: Tcb, address: number): Explanation | undefined {
  const sp = guest.sp(thread);
  const [frame] = guest.frames(thread, 1);
  if (sp < NULL_REACH || address < sp - PAGE_SIZE || address > Math.max(frame.cfa, sp)) {
    return undefined;
  }
  const frameBytes = frame.cfa - sp;
  return frameBytes >= LARGE_FRAME
    ? {
        title: 'stack overflow',
        cause: `The frame of ${frame.name} takes ${byteSize(frameBytes)}, more than the stack has left.`,
        remedy: 'Make large arrays static, or allocate them with malloc.',
      }
    : {
        title: 'stack overflow',
        cause: `The stack ran out at ${hex(address)}, in ${frame.name}.`,
        remedy: 'Look for recursion that does not end, or give the thread a larger stack.',
      };
}

function explainUnmapped(thread: Tcb, address: number, access: string): Explanation {
  const below = thread.vspace?.areaAt(address - PAGE_SIZE);
  const title = 'access to unmapped memory';
  if (!below) {
    return {
      title,
      cause: `It ${access}, where nothing is mapped.`,
      remedy: 'Look for a pointer that was never set, or whose memory has been unmapped.',
    };
  }
  const distance = count(address - endOf(below), 'byte');
  return {
    title,
    cause: `It ${access}, ${distance} past the end of the ${regionName(below)} at ${hex(below.start)}.`,
    remedy: 'Look for an index or a length that is too large.',
  };
}

export function regionName({ regionKind }: Area): string {
  const name = regionKind === RegionKind.NONE ? undefined : nameOf(REGION_KINDS, regionKind);
  return name?.toLowerCase().replace('_', ' ') ?? 'mapping';
}

const TRAP = 'Compilers put one at __builtin_trap, and where they know behaviour to be undefined.';

/** By vector on x86-64, and by exception class on aarch64. */
const EXCEPTIONS: Record<string, [title: string, remedy: string] | undefined> = {
  'x86_64 0': ['division by zero', 'Check the divisor. INT_MIN / -1 fails in the same way.'],
  'x86_64 3': ['breakpoint instruction', 'Remove the int3 or __builtin_debugtrap.'],
  'x86_64 6': ['illegal instruction', TRAP],
  'x86_64 13': [
    'general protection fault',
    'Look for a wild pointer, a misaligned vector access or a privileged instruction.',
  ],
  'aarch64 0': ['illegal instruction', 'Look for a jump into data, or a privileged instruction.'],
  'aarch64 34': [
    'jump to a misaligned address',
    'Look for a bad function pointer or return address.',
  ],
  'aarch64 36': [
    'misaligned atomic access',
    'Align the variable to its size; look for a packed struct.',
  ],
  'aarch64 60': ['trap instruction', TRAP],
};

function explainException(guest: Guest, fault: Fault<'exception'>): Explanation {
  const known = EXCEPTIONS[`${guest.system.machine.arch} ${fault.vector}`];
  const [title, remedy] = known ?? ['processor exception', 'See the disassembly at that address.'];
  return {
    title,
    cause: `The processor stopped at ${hex(fault.ip)}: ${fault.description}.`,
    remedy,
  };
}
