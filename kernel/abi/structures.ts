export interface Structure {
  readonly name: string;
  readonly bytes: string;
  /** In order. A field is a u64 unless it has a type. */
  readonly fields: string;
}

function structure(name: string, bytes: number | string, fields: string): Structure {
  return { name, bytes: `${bytes}`, fields };
}

// prettier-ignore
export const STRUCTURES: readonly Structure[] = [
  structure('Boot info page', 64,
    'magic, initrd address, initrd size, framebuffer address; u32 width, height, pitch; u8 bits per pixel; u8 position and size of red, green and blue; usable RAM in bytes at offset 56'),
  structure('Cap table header', 16,
    'u32 magic, version, count, reserved. The entries follow'),
  structure('Cap table entry', 24,
    'u32 role, flags, rights, padding; slot'),
  structure('CSpace layout', 80,
    'version, flags (1 has a receive range, 2 has an expansion range), CNode bits, first frame slot, then base and limit of the allocation, receive and expansion ranges'),
  structure('VSPACE_WALK result', '16 + 24 each',
    'count, address to go on from or 0. From IPC buffer word 42: address, physical address and page table bits (present 0, writable 1, user 2, write-through 3, no cache 4, COW 9, no execute 63)'),
  structure('VSPACE_GET_MEM_STATS result', 128,
    'reserved bytes; resident, demand, COW, shared, page table and kernel stack pages; resident anonymous, file and shared-memory pages; stack, code, data and library bytes; peak reserved bytes; peak resident pages'),
  structure('VSPACE_GET_RANGE_STATS result', 56,
    'present, referenced, shared, shared dirty, private dirty and writeback pages; proportional bytes'),
  structure('SysInfo header', 32,
    'uptime ns, boot time ns; u32 CPU count, CPUs written; context switches'),
  structure('SysInfo CPU', 32,
    'idle ns, user ns, system ns, reserved'),
  structure('SysMemInfo', 160,
    'pages: total, free, untyped, MO data, MO metadata, page cache, private, shared, file, page table, kernel stack, other kernel, emergency, dirty, writeback, active, inactive; page size; time ns; reserved'),
  structure('COW pool page', 4088,
    'u16 head, tail; 4 bytes of padding; 510 physical addresses'),
  structure('COW ring page', 4096,
    'u32 head (the reader moves it), tail; 510 of u32 page number, u16 pool index, padding; u8 overflow'),
  structure('Dispatcher frame, x86-64', 1088,
    'rax rbx rcx rdx rsi rdi rbp rsp r8-r15 rip rflags; notification bits; the syscall, its cap and its msginfo; 0; magic; 1 if the FPU state, at offset 256, is there. Aligned to 64, below the red zone'),
  structure('Dispatcher frame, aarch64', 864,
    'x0-x30 sp pc pstate; then as on x86-64, with the FPU state at offset 336. Aligned to 16'),
];
