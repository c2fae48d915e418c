import {
  type Cpu,
  type CpuException,
  Machine,
  type MachineOptions,
  PAGE_SIZE,
  PageFlag,
  type Supervisor,
} from '../../../emulator';

const USER = PageFlag.PRESENT | PageFlag.USER;
export const READ_ONLY = USER;
export const DATA = USER | PageFlag.WRITABLE;
export const CODE = USER | PageFlag.EXECUTABLE;

export type Entry =
  | { kind: 'syscall' }
  | { kind: 'pageFault'; address: bigint; code: number }
  | ({ kind: 'exception' } & CpuException);

/** A machine with no kernel. Unless a test says otherwise, any kernel entry is noted and stops it. */
export class BareMachine extends Machine {
  entry: Entry | undefined;
  readonly root: number;
  private nextFrame = this.ram.base + PAGE_SIZE;

  constructor(options: Partial<MachineOptions> = {}, handlers: Partial<Supervisor> = {}) {
    super({ arch: 'x86_64', cpus: 1, memoryBytes: 16 << 20, ...options });
    const note = (entry: Entry) => {
      this.entry = entry;
      this.requestStop();
    };
    this.supervisor = {
      syscall: () => note({ kind: 'syscall' }),
      pageFault: (_, address, code) => note({ kind: 'pageFault', address, code }),
      exception: (_, exception) => note({ kind: 'exception', ...exception }),
      timer: () => {},
      ipi: () => {},
      interrupt: () => {},
      ...handlers,
    };
    this.root = this.newFrame();
  }

  get cpu() {
    return this.cpus[0];
  }

  newFrame() {
    return (this.nextFrame += PAGE_SIZE);
  }

  /** Maps one page, and returns its frame. */
  map(address: number, flags: number, frame = this.newFrame(), root = this.root) {
    const tables = this.pageTables;
    for (let level = 4; level > 1; level--) {
      const entry = tables.find(root, address, level);
      if (!tables.isPresent(entry)) tables.setTable(entry, this.newFrame());
    }
    tables.setPage(tables.find(root, address), frame, flags);
    this.invalidate(root, address);
    return frame;
  }

  /** Maps fresh pages over `size` bytes, and puts `bytes` at their start. */
  place(address: number, bytes: Uint8Array, flags: number, size = bytes.length, root = this.root) {
    const first = address - (address % PAGE_SIZE);
    for (let page = first; page < address + size; page += PAGE_SIZE) {
      this.map(page, flags, this.newFrame(), root);
    }
    this.poke(address, bytes, root);
  }

  poke(address: number, bytes: Uint8Array, root = this.root) {
    for (let done = 0; done < bytes.length;) {
      const part = bytes.subarray(done, done + PAGE_SIZE - ((address + done) % PAGE_SIZE));
      this.ram.write(this.pageTables.translate(root, address + done), part);
      done += part.length;
    }
  }

  /** Reads within one page. */
  peek(address: number, length: number) {
    return this.ram.read(this.pageTables.translate(this.root, address), length);
  }

  start(pc: number, registers: Record<string, number | bigint> = {}, cpu: Cpu = this.cpu) {
    this.registerModel.setPc(cpu.registers, BigInt(pc));
    for (const [name, value] of Object.entries(registers)) this.set(name, value, cpu);
    cpu.root = this.root;
    cpu.idle = false;
    this.entry = undefined;
  }

  get(name: string, cpu: Cpu = this.cpu) {
    return this.registerModel.byName(name)!.read(cpu.registers);
  }

  set(name: string, value: number | bigint, cpu: Cpu = this.cpu) {
    this.registerModel.byName(name)!.write(cpu.registers, BigInt(value));
  }
}
