import { entry, namesOfBits, valuesOf } from './table';

export const RIGHTS = {
  READ: entry(1 << 0, 'Read the object or its state.'),
  WRITE: entry(1 << 1, 'Change the object or its contents.'),
  EXECUTE: entry(1 << 2, 'Map the memory as executable.'),
  GRANT: entry(1 << 3, 'Copy, mint or send this cap.'),
  REVOKE: entry(1 << 4, 'Remove this cap with everything derived from it.'),
  SEND: entry(1 << 5, 'Send on an endpoint, or signal a notification.'),
  RECV: entry(1 << 6, 'Receive on an endpoint, or wait on a notification.'),
  CALL: entry(1 << 7, 'Call an endpoint.'),
  REPLY: entry(1 << 8, 'Answer one Call.'),
  CONFIGURE: entry(1 << 9, 'Set up a thread or an interrupt handler.'),
  SUSPEND: entry(1 << 10, 'Stop a thread.'),
  RESUME: entry(1 << 11, 'Start a thread.'),
  MAP: entry(1 << 12, 'Map pages into a VSpace.'),
  UNMAP: entry(1 << 13, 'Unmap pages from a VSpace.'),
  RETYPE: entry(1 << 14, 'Make objects from untyped memory.'),
};

export const Right = valuesOf(RIGHTS);
export type RightName = keyof typeof RIGHTS;
export const ALL_RIGHTS = 0xffffffff;

export function rightNames(rights: number): RightName[] {
  return namesOfBits(RIGHTS, rights);
}

export type ObjectTypeName =
  | 'Untyped'
  | 'Endpoint'
  | 'Notification'
  | 'TCB'
  | 'CNode'
  | 'VSpace'
  | 'Frame'
  | 'IrqHandler'
  | 'IoPort'
  | 'SchedContext'
  | 'MemoryObject';

function objectType(
  value: number,
  title: ObjectTypeName,
  doc: string,
): { value: number; title: ObjectTypeName; doc: string } {
  return { value, title, doc };
}

export const OBJECT_TYPES = {
  UNTYPED: objectType(1, 'Untyped', 'Raw memory of 2^bits bytes, from which objects are made.'),
  ENDPOINT: objectType(2, 'Endpoint', 'A meeting point for synchronous messages.'),
  NOTIFICATION: objectType(3, 'Notification', 'A word of signal bits with one waiter.'),
  TCB: objectType(4, 'TCB', 'A thread.'),
  CNODE: objectType(5, 'CNode', 'A table of 2^bits cap slots.'),
  VSPACE: objectType(6, 'VSpace', 'An address space.'),
  FRAME: objectType(7, 'Frame', 'Physical memory that can be mapped.'),
  IRQ_HANDLER: objectType(8, 'IrqHandler', 'One interrupt line. Comes from IRQ control.'),
  IO_PORT: objectType(9, 'IoPort', 'A range of x86 I/O ports. Comes from IRQ control.'),
  SCHED_CONTEXT: objectType(10, 'SchedContext', 'A CPU budget, period and deadline.'),
  MEMORY_OBJECT: objectType(11, 'MemoryObject', '2^bits pages, committed one by one.'),
};

export const ObjType = valuesOf(OBJECT_TYPES);

/** What a retype takes from an untyped. The kernel and the resource server both go by these. */
export const OBJECT_SIZES = {
  ENDPOINT_BYTES: entry(64, 'An endpoint, aligned to its size.'),
  NOTIFICATION_BYTES: entry(64, 'A notification, aligned to its size.'),
  TCB_BYTES: entry(2048, 'A TCB, aligned to its size.'),
  SCHED_CONTEXT_BYTES: entry(64, 'A SchedContext, aligned to its size.'),
  VSPACE_BYTES: entry(4096 + 640, 'A VSpace: its top page table and its tracking. Page-aligned.'),
  MEMORY_OBJECT_BYTES: entry(4096, 'A memory object, without its pages. Page-aligned.'),
  CNODE_HEADER_BYTES: entry(24, 'A CNode without its slots. Aligned to 8 bytes.'),
  CNODE_SLOT_BYTES: entry(4, 'One slot of a CNode.'),
  CNODE_MIN_BITS: entry(4, 'The smallest CNode.'),
  CNODE_DEFAULT_BITS: entry(10, 'The CNode that size bits 0 ask for.'),
  CNODE_MAX_BITS: entry(16, 'The largest CNode.'),
  FRAME_MIN_BITS: entry(12, 'The smallest frame. Frames are aligned to their size.'),
  UNTYPED_MIN_BITS: entry(4, 'The smallest untyped. Untypeds are aligned to their size.'),
  MEMORY_OBJECT_MAX_BITS: entry(31, 'The largest memory object that a retype makes, in page bits.'),
};

export const ObjSize = valuesOf(OBJECT_SIZES);

export function objectTypeName(type: number): ObjectTypeName | undefined {
  return Object.values(OBJECT_TYPES).find(({ value }) => value === type)?.title;
}
