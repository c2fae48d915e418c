import { arg, cap, packed, type Argument } from './argument';
import { ObjType, Right, type RightName } from './objects';
import { valuesOf, type Entry } from './table';

export interface LabelEntry extends Entry {
  /** The type of object it is invoked on. Labels repeat between types. */
  readonly objectType: number;
  /** The mask of rights that the invoked cap needs. */
  readonly rights: number;
  /** From a2 on. */
  readonly args: readonly Argument[];
}

function labelsOn(objectType: number) {
  return (value: number, needs: RightName[], args: Argument[], doc: string): LabelEntry => {
    const rights = needs.reduce((mask, name) => mask | Right[name], 0);
    return { value, objectType, rights, args, doc };
  };
}

const cnode = labelsOn(ObjType.CNODE);
const untyped = labelsOn(ObjType.UNTYPED);
const sc = labelsOn(ObjType.SCHED_CONTEXT);
const tcb = labelsOn(ObjType.TCB);
const vspace = labelsOn(ObjType.VSPACE);
const mo = labelsOn(ObjType.MEMORY_OBJECT);
const irq = labelsOn(ObjType.IRQ_HANDLER);
const port = labelsOn(ObjType.IO_PORT);

const slot = arg('slot', 'slot');
const sourceSlot = arg('sourceSlot', 'slot');
const destSlot = arg('destSlot', 'slot');
const dest = cap('dest', 'CNode', 'WRITE');
const source = cap('source', 'CNode', 'WRITE');
const rights = arg('rights', 'rights');
const badge = arg('badge', 'word');
const address = arg('address', 'address');
const va = arg('va', 'address');
const destVa = arg('destVa', 'address');
const output = arg('output', 'address');
const flags = arg('flags', 'mapFlags');
const count = arg('count');
const offset = arg('offset');
const page = arg('page');
const firstPage = arg('firstPage');
const frame = cap('frame', 'Frame', 'READ');
const device = cap('device', 'Untyped', 'READ');
const destVSpace = cap('dest', 'VSpace', 'MAP');
const ownVSpace = cap('vspace', 'VSpace', 'READ');
const cspace = cap('cspace', 'CNode', 'READ');
const faultEndpoint = cap('faultEndpoint', 'Endpoint', 'SEND');
const frames = cap('frames', 'CNode', 'READ');
const signalled = cap('notification', 'Notification', 'WRITE');

// prettier-ignore
export const LABELS = {
  CNODE_COPY: cnode(0x10, ['READ'], [sourceSlot, dest, destSlot, rights],
    'Derives a cap with a subset of its rights. The source cap needs GRANT.'),
  CNODE_MINT: cnode(0x11, ['READ'], [packed(rights, sourceSlot), dest, destSlot, badge],
    'Derives a badged endpoint or notification cap, without GRANT. Rights 0 keeps all the others.'),
  CNODE_MOVE: cnode(0x12, ['WRITE'], [destSlot, source, sourceSlot],
    'Moves a cap into this CNode.'),
  CNODE_MUTATE: cnode(0x13, ['WRITE'], [destSlot, source, sourceSlot, badge],
    'Moves an endpoint cap that has GRANT into this CNode and sets its badge.'),
  CNODE_DELETE: cnode(0x14, ['WRITE'], [slot],
    'Deletes a cap that has no children. An empty slot is no error.'),
  CNODE_REVOKE: cnode(0x15, ['WRITE'], [slot],
    'Deletes a cap that has REVOKE, and everything derived from it.'),
  CNODE_SAVE_CALLER: cnode(0x16, ['WRITE'], [slot],
    'Turns the unanswered Call into a reply cap, to be used once with Send.'),
  CNODE_SET_GUARD: cnode(0x17, ['WRITE'], [arg('guard', 'word'), arg('guardBits')],
    'Sets the guard of an empty CNode.'),
  CNODE_GET_INFO: cnode(0x18, ['READ'], [],
    'Writes guard, guard bits, size bits and slot count to IPC buffer words 0-3.'),

  UNTYPED_RETYPE: untyped(0x20, ['RETYPE'],
    [arg('type', 'objectType'), packed(count, arg('sizeBits')), destSlot, dest],
    "Makes objects in consecutive slots, all or none. Count 0 means 1; dest 0 the caller's root."),
  UNTYPED_RESET: untyped(0x21, ['RETYPE'], [],
    'Makes all its memory free again, once nothing made from it or lent by it lives.'),
  UNTYPED_UNTYPE: untyped(0x22, ['RETYPE'], [slot],
    'Destroys an object made from this untyped, given its only cap.'),

  SC_CONFIGURE: sc(0x30, ['WRITE'], [arg('budget'), arg('period'), arg('priority')],
    'Sets budget, period and first deadline, in ticks. Period 0 makes a background thread.'),
  SC_BIND: sc(0x31, ['WRITE'], [cap('thread', 'TCB', 'WRITE')],
    'Gives a thread this budget and deadline.'),
  SC_UNBIND: sc(0x32, ['WRITE'], [],
    'Takes the context from its thread, which must not be Ready or Running.'),
  SC_YIELD_TO: sc(0x33, ['WRITE'], [cap('target', 'SchedContext', 'WRITE')],
    'Hands the remaining budget to another context, then yields.'),
  SC_CONSUMED: sc(0x34, ['READ'], [],
    'Gives the ticks used.'),

  TCB_CONFIGURE: tcb(0x40, ['CONFIGURE'], [ownVSpace, cspace, arg('ipcBuffer', 'address'), faultEndpoint],
    'Sets the spaces, IPC buffer (or 0) and fault endpoint (or 0) of an Inactive thread.'),
  TCB_RESUME: tcb(0x41, ['RESUME'], [],
    'Starts an Inactive thread.'),
  TCB_SUSPEND: tcb(0x42, ['SUSPEND'], [],
    'Makes a thread Inactive. On resuming, a wait gives INTERRUPTED and a fault is retried.'),
  TCB_SET_SPACE: tcb(0x43, ['CONFIGURE'], [cspace, ownVSpace, arg('depth')],
    'Sets the CSpace, the VSpace and the lookup depth: 0 (flat) to 64.'),
  TCB_SET_AFFINITY: tcb(0x44, ['CONFIGURE'], [arg('cpu')],
    'Pins the thread to a CPU, or frees it with AFFINITY_ANY.'),
  TCB_READ_REGISTERS: tcb(0x45, ['READ'], [arg('flags')],
    'Gives the instruction pointer of an Inactive thread.'),
  TCB_WRITE_REGISTERS: tcb(0x46, ['WRITE'],
    [arg('resume'), arg('ip', 'address'), arg('sp', 'address'), arg('argument', 'word')],
    'Sets where an Inactive thread starts. Bit 0 of the first argument resumes it.'),
  TCB_SET_PRIORITY: tcb(0x47, ['CONFIGURE'], [arg('deadline')],
    'Sets the base and the effective deadline.'),
  TCB_SET_IPC_BUFFER: tcb(0x48, ['CONFIGURE'], [address],
    'Sets the IPC buffer: 0, or a page-aligned user address.'),
  TCB_BIND_NOTIFICATION: tcb(0x49, ['CONFIGURE'], [cap('notification', 'Notification', 'READ')],
    'Lets a notification wake the thread from a receive.'),
  TCB_UNBIND_NOTIFICATION: tcb(0x4a, ['CONFIGURE'], [],
    'Undoes TCB_BIND_NOTIFICATION.'),
  TCB_SET_FAULT_HANDLER: tcb(0x4b, ['CONFIGURE'], [faultEndpoint],
    'Sets the fault endpoint (or 0). The thread keeps endpoint and badge, not the slot.'),
  TCB_COPY_FPU: tcb(0x4c, ['WRITE'], [cap('source', 'TCB', 'READ')],
    "Copies another thread's floating-point state."),
  TCB_SET_TLS_BASE: tcb(0x4d, ['WRITE'], [address],
    'Sets the FS base, or TPIDR_EL0 on aarch64.'),
  TCB_SET_NOTIFICATION_DISPATCHER: tcb(0x4e, ['CONFIGURE'], [address],
    'Sets the function (or 0) to which the bound notification diverts a blocked Call.'),
  TCB_GET_SPACE_INFO: tcb(0x4f, ['READ'], [],
    'Writes CSpace depth, root size bits, IPC buffer and whether it has a VSpace to words 0-3.'),
  TCB_GET_CPU_TIMES: tcb(0x80, ['READ'], [],
    'Writes user and system ticks to IPC buffer words 0 and 1.'),
  TCB_SET_ABI_TP: tcb(0x83, ['WRITE'], [address],
    'Sets the GS base, or x18 on aarch64.'),
  TCB_SET_SCHED_POLICY: tcb(0x84, ['CONFIGURE'], [arg('policy'), arg('priority')],
    'Chooses EDF, or the offlining policy: FIFO at a priority of 1-254, ahead of every deadline.'),
  TCB_DEBUG_LOG: tcb(0x8f, [], [arg('text', 'address'), arg('length')],
    "Writes a line of at most 4096 bytes to the kernel log, apart from the guests' output."),

  VSPACE_MAP: vspace(0x50, ['MAP'], [frame, va, flags],
    'Maps one page.'),
  VSPACE_UNMAP: vspace(0x51, ['UNMAP'], [va, count],
    'Unmaps pages, splitting areas. Count 0: the whole MO-backed area at va, or else one page.'),
  VSPACE_MAP_PT: vspace(0x52, ['MAP'], [frame, va, arg('level')],
    'Donates a frame as a page table of level 1-3. Optional: the kernel supplies missing tables.'),
  VSPACE_WALK: vspace(0x53, ['READ'], [va, arg('maxEntries')],
    'Lists present pages in the IPC buffer, in rising order.'),
  VSPACE_COPY_PAGE: vspace(0x54, ['READ'], [va, cap('frame', 'Frame', 'WRITE')],
    'Copies a mapped page into a frame.'),
  VSPACE_MAP_DEVICE: vspace(0x55, ['MAP'], [device, offset, va, flags],
    'Maps one page of a device untyped.'),
  VSPACE_CLONE_COW_PAGE: vspace(0x56, ['READ', 'MAP'], [va, destVSpace, destVa],
    'Shares one page with another VSpace. A writable page turns copy-on-write on both sides.'),
  VSPACE_MAP_DEVICE_RANGE: vspace(0x57, ['MAP'], [device, offset, va, packed(count, flags)],
    'Maps up to 8192 pages of a device untyped and gives their number.'),
  VSPACE_PROTECT: vspace(0x58, ['MAP'], [va, flags],
    'Changes the access to one page, within the rights of the cap that was mapped.'),
  VSPACE_MAP_DEMAND: vspace(0x59, ['MAP'], [va, flags],
    'Reserves one page, to be zero-filled on first use.'),
  VSPACE_MAP_DEMAND_RANGE: vspace(0x5a, ['MAP'], [va, count, flags],
    'Reserves pages, to be zero-filled on first use, and gives their number.'),
  VSPACE_COW_RESOLVE: vspace(0x5b, ['MAP'], [va, frame, flags],
    'Copies a copy-on-write page into a donated frame. The frame is consumed even if it is not one.'),
  VSPACE_SET_COW_POOL: vspace(0x5c, ['MAP'], [cap('pool', 'Frame', 'READ'), frames, count],
    'Donates the frames in slots 0 to count-1 for copy-on-write faults.'),
  VSPACE_SET_COW_NOTIF: vspace(0x5d, ['MAP'], [cap('ring', 'Frame', 'READ'), signalled],
    'Reports each use of the COW pool in a ring, with a signal.'),
  VSPACE_REPLENISH_COW_POOL: vspace(0x5e, ['MAP'], [frames, arg('firstSlot', 'slot'), count],
    'Donates more frames to the COW pool, which holds up to 509.'),
  VSPACE_PROTECT_RANGE: vspace(0x5f, ['MAP'], [va, count, flags],
    'Changes the access to the mapped pages of a range and gives their number.'),
  VSPACE_GET_MEM_STATS: vspace(0x81, ['READ'], [output],
    "Writes the address space's memory statistics."),
  VSPACE_GET_RANGE_STATS: vspace(0x82, ['READ'], [va, count, output],
    'Writes the memory statistics of a range.'),
  VSPACE_MAP_MO: vspace(0x97, ['MAP'], [cap('mo', 'MemoryObject', 'READ'), va, firstPage, packed(count, flags)],
    'Maps part of a memory object and gives the page count. Uncommitted pages come on demand.'),
  VSPACE_SHARE_RO_PAGE: vspace(0x99, ['READ'], [va, destVSpace, destVa],
    'Maps a present, read-only page into another VSpace too.'),
  VSPACE_FORK_RANGE: vspace(0x9a, ['READ'], [destVSpace, cap('firstMo', 'MemoryObject', 'WRITE'), va, count],
    'Clones each private area of a range into the next of a run of fresh MOs. Gives the MOs used.'),

  MO_COMMIT: mo(0x90, ['WRITE'], [firstPage, count, cap('source', 'Untyped', 'RETYPE')],
    'Backs pages from an untyped (or 0), then from kernel frames. The untyped also serves faults.'),
  MO_DECOMMIT: mo(0x91, ['WRITE'], [firstPage, count],
    'Frees pages and gives their number.'),
  MO_GET_SIZE: mo(0x92, ['READ'], [],
    'Gives the size in pages.'),
  MO_CLONE: mo(0x93, ['READ'], [cap('child', 'MemoryObject', 'WRITE'), arg('flags')],
    'Makes a fresh MO a snapshot of this one. Later writes on either side stay private.'),
  MO_RESIZE: mo(0x94, ['WRITE'], [arg('pages')],
    'Sets the size: 1 to 2^32-1 pages.'),
  MO_READ: mo(0x95, ['READ'], [offset, arg('bytes')],
    'Copies up to 4064 bytes to the start of the IPC buffer, stopping at an uncommitted page.'),
  MO_WRITE: mo(0x96, ['WRITE'], [offset, arg('bytes')],
    'Copies up to 4064 bytes from the start of the IPC buffer, stopping at an uncommitted page.'),
  MO_HAS_PAGE: mo(0x97, ['READ'], [page],
    'Gives 1 if the page is committed here or in an ancestor, else 0.'),
  MO_GET_MAP_COUNT: mo(0x98, ['READ'], [page],
    'Gives the number of live mappings of a page.'),
  MO_UPDATE_PAGE_FLAGS: mo(0x99, ['WRITE'], [page, arg('set', 'word'), arg('clear', 'word')],
    "Sets and clears a page's flags and gives the old ones."),

  IRQ_CONTROL_GET: irq(0x60, ['CONFIGURE'], [arg('irq'), dest, slot],
    'On IRQ control: makes a handler for a line, masked until its first ACK.'),
  IRQ_HANDLER_ACK: irq(0x61, ['WRITE'], [],
    'Lets the line interrupt again.'),
  IRQ_HANDLER_SET_NOTIFICATION: irq(0x62, ['CONFIGURE'], [signalled],
    'Chooses the notification that the line signals.'),
  IRQ_HANDLER_CLEAR: irq(0x63, ['CONFIGURE'], [],
    'Detaches the notification.'),
  DEVICE_UNTYPED_CREATE: irq(0x64, ['CONFIGURE'], [arg('physical', 'address'), arg('sizeBits'), dest, slot],
    'On IRQ control: makes a device untyped of 2^12 to 2^32 bytes outside RAM.'),
  TIMER_DELEGATE: irq(0x65, ['CONFIGURE'], [arg('action'), arg('ownerCpu'), arg('delegateCpu')],
    "On IRQ control: delegates or reclaims the current CPU's timers, or gives who has them."),
  CPU_OFFLINE: irq(0x66, ['CONFIGURE'], [],
    'On IRQ control: takes the current CPU, whose timers are delegated, out of scheduling.'),
  CPU_ONLINE: irq(0x67, ['CONFIGURE'], [],
    'On IRQ control: brings the current CPU, whose timers are reclaimed, back into scheduling.'),
  IOPORT_CREATE: irq(0x77, ['CONFIGURE'], [arg('base', 'word'), count, dest, slot],
    'On IRQ control: makes a cap to a range of I/O ports.'),

  IOPORT_IN8: port(0x70, ['READ'], [offset], 'Reads a byte from a port.'),
  IOPORT_OUT8: port(0x71, ['WRITE'], [offset, arg('data', 'word')], 'Writes a byte to a port.'),
  IOPORT_IN16: port(0x72, ['READ'], [offset], 'Reads 16 bits from a port.'),
  IOPORT_OUT16: port(0x73, ['WRITE'], [offset, arg('data', 'word')], 'Writes 16 bits to a port.'),
  IOPORT_IN32: port(0x74, ['READ'], [offset], 'Reads 32 bits from a port.'),
  IOPORT_OUT32: port(0x75, ['WRITE'], [offset, arg('data', 'word')], 'Writes 32 bits to a port.'),
};

export const Label = valuesOf(LABELS);
export type LabelName = keyof typeof LABELS;
