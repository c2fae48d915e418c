import { entry, valuesOf, type Entry } from './table';

export interface RoleEntry extends Entry {
  /** What a service file's `Require` calls it. */
  readonly serviceName: string;
}

function role(value: number, serviceName: string, doc: string): RoleEntry {
  return { value, serviceName, doc };
}

export const ROLES = {
  PROCMGR_CONTROL: role(1, 'procmgr', "The process manager's endpoint."),
  SERVICE_EP: role(2, 'service', 'The endpoint on which this service receives.'),
  NAMESRV_CLIENT: role(3, 'namesrv', "The name server's endpoint."),
  VFS_CLIENT: role(4, 'vfs', "The file server's endpoint."),
  MMSRV_CLIENT: role(5, 'mmsrv', "The memory server's endpoint."),
  MMSRV_AUTHORITY_RAW: role(6, 'mmsrv:authority_raw', "The memory server's unbadged endpoint."),
  RSRCSRV_CLIENT: role(7, 'rsrcsrv', "The resource server's endpoint."),
  RSRCSRV_AUTHORITY_RAW: role(8, 'rsrcsrv:authority_raw', "The resource server's, unbadged."),
  CONSOLE_CLIENT: role(9, 'console', "The console's endpoint."),
  SIGNAL_NTFN: role(10, 'signal', 'The notification on which signals arrive.'),
  READINESS_NTFN: role(11, 'readiness', 'Signalled with 1 by a notify service that is ready.'),
  INITRD_UNTYPED: role(12, 'initrd_untyped', 'The initrd as a device untyped.'),
  FB_UNTYPED: role(13, 'fb_untyped', 'The framebuffer as a device untyped.'),
  PCI_IOPORT: role(14, 'pci_ioport', 'PCI configuration space.'),
  COM1_IOPORT: role(15, 'com1_ioport', 'The serial port.'),
  WIN32SRV_CLIENT: role(16, 'win32srv', "The Win32 server's endpoint."),
  CSPACE_NTFN: role(17, 'cspace_ntfn', 'Signalled to ask for a larger CSpace.'),
  SC_CAP: role(18, 'sc_cap', "The first thread's SchedContext, with READ only."),
};
export const Role = valuesOf(ROLES);

export const CAP_TABLE = {
  TRONA_CAP_TABLE_MAGIC: entry(0x43544153, 'The first word of a cap table.'),
  TRONA_CAP_TABLE_VERSION: entry(1, "The cap table's version."),
  LOCAL_ROLE_BASE: entry(
    0x100,
    'A local role is this + djb2("provider:alias") % LOCAL_ROLE_COUNT.',
  ),
  LOCAL_ROLE_COUNT: entry(0xf00, 'The number of local roles.'),
};

/** What a cap table entry says about its cap. The kernel reads none of it. */
export const CAP_TABLE_BITS = {
  RIGHT_READ: entry(0x01, 'Set in every live entry.'),
  RIGHT_WRITE: entry(0x02, "The cap can change its object's state."),
  RIGHT_GRANT: entry(0x04, 'The cap can be passed on.'),
  RIGHT_INVOKE: entry(0x08, 'The cap can be invoked.'),
  RIGHT_BADGE: entry(0x10, 'The cap identifies its holder to a server.'),
  RIGHT_DEVICE: entry(0x20, 'The cap leads to a device.'),
  FLAG_BADGED: entry(0x01, 'It was minted with a badge.'),
  FLAG_RAW: entry(0x02, 'It is an authority, which a library must not pass on.'),
  FLAG_OPTIONAL: entry(0x04, 'It may be absent.'),
  FLAG_NOTIFICATION: entry(0x08, 'It names a notification.'),
  FLAG_UNTYPED: entry(0x10, 'It names an untyped.'),
  FLAG_DEVICE_UT: entry(0x20, 'It names a device untyped.'),
  FLAG_IO_PORT: entry(0x40, "It names I/O ports, or a device's registers on aarch64."),
};

/** The role under which a process finds the cap that its service file calls `provider:alias`. */
export function localRole(name: string): number {
  const bytes = [...new TextEncoder().encode(name)];
  const hash = bytes.reduce((sum, byte) => (sum * 33 + byte) >>> 0, 5381);
  return CAP_TABLE.LOCAL_ROLE_BASE.value + (hash % CAP_TABLE.LOCAL_ROLE_COUNT.value);
}

export const AUXV_TAGS = {
  NULL: entry(0, 'Ends the vector.'),
  PHDR: entry(3, 'The address of the program headers.'),
  PHENT: entry(4, 'The size of a program header.'),
  PHNUM: entry(5, 'The number of program headers.'),
  PAGESZ: entry(6, 'The page size.'),
  BASE: entry(7, 'The load base.'),
  ENTRY: entry(9, 'The entry point.'),
  TRONA_VSPACE: entry(0x1001, "The slot of the process's VSpace."),
  TRONA_SCRATCH: entry(0x1002, 'An address that is free for temporary mappings.'),
  TRONA_INITRD: entry(0x1003, 'The address of the initrd.'),
  TRONA_INITRD_SZ: entry(0x1004, 'The size of the initrd in bytes.'),
  TRONA_CSPACE_LAYOUT: entry(0x1005, 'A pointer to the CSpace layout.'),
  TRONA_SHARED_LIB_BASE: entry(0x1006, 'The address of shared libraries. Optional.'),
  TRONA_CSPACE_NTFN: entry(0x100a, 'The slot of the CSpace expansion notification.'),
  TRONA_IPC_BUFFER: entry(0x100c, 'The address of the IPC buffer.'),
  TRONA_SC_CAP: entry(0x100e, "The slot of the first thread's SchedContext."),
  TRONA_CAP_TABLE: entry(0x101c, 'A pointer to the cap table.'),
};
export const Auxv = valuesOf(AUXV_TAGS);
