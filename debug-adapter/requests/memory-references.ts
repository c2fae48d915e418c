import type { VSpace } from '../../kernel/inspect';
import { hex } from '../protocol/format';
import type { Debuggee } from '../session/debuggee';

/**
 * Every process uses the same addresses. A reference is `0x401000` in the address space of the
 * thread that stopped, and `0x401000@12` in the one with id 12.
 */
export function referenceTo(
  debuggee: Debuggee,
  space: VSpace | null | undefined,
  address: number,
): string {
  return !space || space === stoppedSpace(debuggee) ? hex(address) : `${hex(address)}@${space.id}`;
}

export function spaceOf(debuggee: Debuggee, reference: unknown): VSpace | undefined {
  const [, id] = String(reference).split('@');
  return id === undefined ? stoppedSpace(debuggee) : debuggee.guest.space(Number(id));
}

function stoppedSpace({ guest, stop }: Debuggee): VSpace | undefined {
  return guest.thread(stop?.thread)?.vspace ?? undefined;
}
