import type { PhysicalRange } from '../../emulator';
import {
  Address,
  InitSlot,
  Limit,
  MapFlag,
  PAGE_SIZE,
  RegionKind,
  Right,
  WIDE_CONSTANTS,
} from '../abi';
import { CNode } from '../cap/cnode';
import { createCap, EVERY_RIGHT, originOf } from '../cap/derive';
import type { KernelObject } from '../cap/object';
import { Untyped } from '../cap/untyped';
import { Notification } from '../ipc/notification';
import { addHandler, unmaskIfArmed } from '../irq/lines';
import { CONTROL_LINE, IoPort, IrqHandler } from '../irq/objects';
import type { Kernel } from '../kernel';
import { mapArea } from '../mm/mapping';
import { VSpace } from '../mm/vspace';
import { panic } from '../panic';
import { bindSchedContext, configureSchedContext } from '../sched/budget';
import { SchedContext } from '../sched/sched-context';
import { Tcb } from '../sched/tcb';
import { setSpaces, startThread } from '../sched/thread-control';
import { alignUp, hex, packWords, TWO_TO_32 } from '../word';
import type { BootInfo } from './boot-info';
import { loadInitImage, mapInitRegion, writeInitMemory, type InitImage } from './init-image';
import { carveUntypeds } from './untypeds';

const STACK_PAGES = 32;
const STACK_LIMIT_PAGES = (8 * 2 ** 20) / PAGE_SIZE;
/** Zeros above the stack pointer, which read as no arguments, environment or auxv. */
const STACK_HEADROOM = { x86_64: 56, aarch64: 64 };
const SCHEDULE = { budget: 10n, period: 100n, deadline: 100n };
/** Position and size of red, green and blue in a pixel. */
const COLOUR_FIELDS = [16, 8, 8, 8, 0, 8];

type Grant = (slot: number, name: string, object: KernelObject, rights?: number) => void;

/** Builds the first task and queues it. Returns a line for the boot log. */
export function createInitTask(kernel: Kernel, info: BootInfo): string {
  const { registerModel: model, frames } = kernel;
  const { initrd } = info;
  if (!initrd || initrd.base === 0 || initrd.size === 0) panic('the bootloader gave no initrd');

  frames.require(1);
  const vspace = new VSpace(kernel.place(null, frames.allocate('boot'), PAGE_SIZE));
  const image = populateSpace(kernel, vspace, info, initrd);
  const cspace = new CNode(kernel.place(), Limit.INIT_CNODE_BITS);
  const thread = new Tcb(kernel.place(), model.create());
  const context = new SchedContext(kernel.place());
  setSpaces(kernel, thread, cspace, vspace, 0);

  const origin = originOf(kernel, null, 'boot');
  const grant: Grant = (index, name, object, rights = EVERY_RIGHT) => {
    object.name = name;
    createCap(kernel, { cnode: cspace, index }, kernel.register(object), rights, origin);
  };
  grant(InitSlot.SELF_TCB, 'init', thread);
  grant(InitSlot.SELF_VSPACE, 'init', vspace);
  grant(InitSlot.SELF_CSPACE, 'init', cspace);
  grant(InitSlot.SELF_SC, 'init', context);
  // The kernel's own reference: init's VSpace is never destroyed.
  vspace.refCount++;
  grantHardware(kernel, info, grant);
  grant(
    InitSlot.INITRD_UNTYPED,
    'initrd',
    deviceUntyped(kernel, initrd),
    Right.READ | Right.EXECUTE | Right.GRANT,
  );
  const untypeds = carveUntypeds(kernel);
  untypeds.forEach((untyped, index) =>
    grant(InitSlot.UNTYPED_START + index, `ram${index}`, untyped),
  );

  model.setPc(thread.saved, BigInt(image.entry));
  model.setSp(thread.saved, BigInt(Address.INIT_STACK_TOP - STACK_HEADROOM[info.arch]));
  thread.affinity = 0;
  configureSchedContext(kernel, context, SCHEDULE.budget, SCHEDULE.period, SCHEDULE.deadline);
  bindSchedContext(kernel, context, thread);
  startThread(kernel, thread);
  const kib = untypeds.reduce((sum, { bytes }) => sum + bytes, 0) / 1024;
  return `init: entry ${hex(image.entry)}, ${kib} KiB in ${untypeds.length} untypeds`;
}

function deviceUntyped(kernel: Kernel, { base, size }: PhysicalRange): Untyped {
  return new Untyped(kernel.place(null, base, alignUp(size, PAGE_SIZE)), true);
}

function populateSpace(
  kernel: Kernel,
  vspace: VSpace,
  info: BootInfo,
  initrd: PhysicalRange,
): InitImage {
  const { ram } = kernel;
  const archive = ram.offsetOf(initrd.base, initrd.size);
  const image = loadInitImage(kernel, vspace, ram.bytes.subarray(archive, archive + initrd.size));

  const end = Address.INIT_STACK_TOP;
  const stack = {
    start: end - STACK_PAGES * PAGE_SIZE,
    end,
    flags: MapFlag.USER | MapFlag.WRITABLE,
    regionKind: RegionKind.STACK,
  };
  mapInitRegion(kernel, vspace, stack, STACK_LIMIT_PAGES - STACK_PAGES);

  // A backing of its own, so that the mapping does not depend on what init does with its cap.
  const backing = kernel.register(deviceUntyped(kernel, initrd));
  backing.name = 'initrd';
  const overlaps =
    image.end > Address.INITRD_VADDR && image.start < Address.INITRD_VADDR + backing.bytes;
  const start = overlaps ? image.end : Address.INITRD_VADDR;
  const readOnly = { flags: MapFlag.USER | MapFlag.SHARED, regionKind: RegionKind.NONE };
  const pages = backing.bytes / PAGE_SIZE;
  mapArea(kernel, {
    ...readOnly,
    vspace,
    start,
    pages,
    backing,
    offset: 0,
    maxRights: Right.READ,
    mapping: kernel.newId(),
  });

  const page = Address.BOOTINFO_VADDR;
  if (vspace.areaAt(page)) panic(`bin/init covers ${hex(page)}, where the boot info page goes`);
  mapInitRegion(kernel, vspace, { ...readOnly, start: page, end: page + PAGE_SIZE });
  writeInitMemory(kernel, vspace, page, bootInfoPage(info, start, initrd.size));
  return image;
}

function bootInfoPage(
  { framebuffer: screen, usable }: BootInfo,
  initrdAddress: number,
  initrdSize: number,
): Uint8Array {
  const { base = 0, width = 0, height = 0, pitch = 0, bitsPerPixel = 0 } = screen ?? {};
  const usableBytes = usable.reduce((sum, { size }) => sum + size, 0);
  const magic = WIDE_CONSTANTS.BOOTINFO_MAGIC.value;
  const page = packWords([
    magic,
    initrdAddress,
    initrdSize,
    base,
    height * TWO_TO_32 + width,
    pitch,
    0,
    usableBytes,
  ]);
  if (screen) page.set([bitsPerPixel, ...COLOUR_FIELDS], 44);
  return page;
}

function grantHardware(kernel: Kernel, { arch, framebuffer }: BootInfo, grant: Grant): void {
  const { serial, keyboard, pciConfig } = kernel.machine.layout;
  const registers = (range: PhysicalRange): KernelObject =>
    arch === 'x86_64'
      ? new IoPort(kernel.place(), range.base, range.size)
      : deviceUntyped(kernel, range);
  const handler = (line: number, notification: Notification | null): IrqHandler => {
    const made = new IrqHandler(kernel.place(), line);
    made.acknowledged = true;
    made.notification = notification;
    addHandler(kernel, made);
    unmaskIfArmed(kernel, made);
    return made;
  };

  if (keyboard) {
    grant(InitSlot.KBD_IOPORT, 'keyboard', registers(keyboard));
    grant(InitSlot.KBD_IRQ, 'keyboard', handler(keyboard.line, null));
  }
  const serialNotification = new Notification(kernel.place());
  grant(InitSlot.COM1_IOPORT, 'serial', registers(serial));
  grant(InitSlot.COM1_IRQ, 'serial', handler(serial.line, serialNotification));
  grant(InitSlot.COM1_NOTIFICATION, 'serial', serialNotification);
  grant(InitSlot.IRQ_CONTROL, 'IRQ control', new IrqHandler(kernel.place(), CONTROL_LINE));
  if (framebuffer) grant(InitSlot.FB_UNTYPED, 'framebuffer', deviceUntyped(kernel, framebuffer));
  grant(InitSlot.PCI_IOPORT, 'PCI', registers(pciConfig));
}
