import { PAGE_SIZE, Right, type RightName } from '../../kernel/abi';
import {
  type Cap,
  displayName,
  type Endpoint,
  type KernelObject,
  threadsAt,
} from '../../kernel/inspect';
import { byteSize, count, hex } from '../protocol/format';
import type { CapabilityModel } from '../protocol/models/cspace';
import { objectRef } from './references';

/** The rights that some operation asks for on each type of object, besides GRANT and REVOKE. */
const MEANINGFUL_RIGHTS: Record<KernelObject['type'], RightName[]> = {
  Untyped: ['READ', 'WRITE', 'EXECUTE', 'RETYPE'],
  Endpoint: ['SEND', 'RECV', 'CALL'],
  Notification: ['READ', 'WRITE', 'SEND', 'RECV'],
  TCB: ['READ', 'WRITE', 'CONFIGURE', 'SUSPEND', 'RESUME'],
  CNode: ['READ', 'WRITE'],
  VSpace: ['READ', 'MAP', 'UNMAP'],
  Frame: ['READ', 'WRITE', 'EXECUTE'],
  IrqHandler: ['WRITE', 'CONFIGURE'],
  IoPort: ['READ', 'WRITE'],
  SchedContext: ['READ', 'WRITE'],
  MemoryObject: ['READ', 'WRITE', 'EXECUTE'],
};

export function capabilityModel(cap: Cap): CapabilityModel {
  const { id, object, badge, reply } = cap;
  const names: RightName[] = reply
    ? ['REPLY']
    : [...MEANINGFUL_RIGHTS[object.type], 'GRANT', 'REVOKE'];
  return {
    id,
    object: objectRef(object),
    rights: names.map((name) => ({ name, held: cap.has(Right[name]) })),
    isReply: reply !== null,
    badge: badge === 0n ? undefined : badge < 0x10000n ? String(badge) : hex(badge),
    summary: reply ? 'answers one Call' : objectSummary(object),
  };
}

/** An object's size or state, in a few words. */
export function objectSummary(object: KernelObject): string {
  switch (object.type) {
    case 'Untyped':
      if (object.isDevice) return `${byteSize(object.bytes)} device at ${hex(object.physical)}`;
      return `${byteSize(object.watermark)} of ${byteSize(object.bytes)} used`;
    case 'Endpoint':
      return endpointSummary(object);
    case 'Notification':
      if (object.pending) return `bits ${hex(object.bits)}`;
      return object.waiter ? `${displayName(object.waiter)} waits` : '';
    case 'TCB':
      return object.state.toLowerCase();
    case 'CNode':
      return `${object.used} of ${count(object.slotCount, 'slot')}`;
    case 'VSpace':
      return `${byteSize(object.residentPages * PAGE_SIZE)} resident`;
    case 'Frame':
      return `${byteSize(object.bytes)} at ${hex(object.physical)}`;
    case 'IrqHandler':
      return object.line < 0 ? 'IRQ control' : `IRQ ${object.line}`;
    case 'IoPort':
      return `ports ${hex(object.base)}–${hex(object.base + object.count - 1)}`;
    case 'SchedContext':
      if (object.budget === 0) return 'not configured';
      return object.period === 0 ? 'background' : `${object.budget} ms in ${object.period}`;
    case 'MemoryObject':
      return count(object.pageCount, 'page');
  }
}

function endpointSummary(endpoint: Endpoint): string {
  const { senders, served } = threadsAt(endpoint);
  if (senders.length > 0) return `${senders.length} queued`;
  return served.length === 1 ? `serving ${displayName(served[0])}` : '';
}
