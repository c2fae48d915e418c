import type { Kernel } from '../../kernel';
import { PAGE_SIZE } from '../../kernel/abi';
import {
  findObject,
  type FrameRun,
  frameRuns,
  type KernelObject,
  objectsIn,
  objectsOfType,
  type Untyped,
} from '../../kernel/inspect';
import {
  FRAME_OWNERS,
  type FrameOwner,
  type MemoryModel,
  type UntypedContents,
  type UntypedModel,
} from '../protocol/models/memory';
import { gone, objectRef } from './references';

const CELLS = 1024;
const MAX_SPACES = 12;
const MAX_LISTED = 100;

const OWNERS: Record<FrameRun['use'], FrameOwner> = {
  moData: 'data',
  cowPool: 'data',
  pageTable: 'tables',
  moRadix: 'tables',
  moRmap: 'tables',
  areaTree: 'tables',
  kernelStack: 'kernel',
  emergency: 'kernel',
  boot: 'kernel',
  untyped: 'untyped',
  free: 'free',
};

/** For each frame of RAM, its index in FRAME_OWNERS. */
function frameOwners(kernel: Kernel): Uint8Array {
  const { base, size } = kernel.ram;
  const owners = new Uint8Array(size / PAGE_SIZE);
  const paint = (owner: FrameOwner, address: number, bytes: number): void => {
    const first = (address - base) / PAGE_SIZE;
    owners.fill(
      FRAME_OWNERS.indexOf(owner),
      Math.floor(first),
      Math.ceil(first + bytes / PAGE_SIZE),
    );
  };
  for (const run of frameRuns(kernel)) paint(OWNERS[run.use], run.address, run.pages * PAGE_SIZE);
  for (const { type, untyped, physical, bytes } of kernel.objects.values()) {
    if (type === 'Untyped' || !untyped || untyped.isDevice) continue;
    paint(type === 'Frame' ? 'data' : 'objects', physical, bytes);
  }
  return owners;
}

export function memoryModel(kernel: Kernel): MemoryModel {
  const owners = frameOwners(kernel);
  const framesPerCell = Math.ceil(owners.length / CELLS);
  const cells = new Uint8Array(Math.ceil(owners.length / framesPerCell)).fill(FRAME_OWNERS.length);
  const bytes = { data: 0, objects: 0, tables: 0, kernel: 0, untyped: 0, free: 0 };
  owners.forEach((owner, frame) => {
    const cell = Math.floor(frame / framesPerCell);
    cells[cell] = Math.min(cells[cell], owner);
    bytes[FRAME_OWNERS[owner]] += PAGE_SIZE;
  });
  return {
    base: kernel.ram.base,
    bytesPerCell: framesPerCell * PAGE_SIZE,
    cells: [...cells].map((owner) => FRAME_OWNERS[owner]),
    bytes,
    spaces: objectsOfType(kernel, 'VSpace')
      .sort((a, b) => b.residentPages - a.residentPages)
      .slice(0, MAX_SPACES)
      .map((vspace) => ({
        vspace: objectRef(vspace),
        threadId: threadOf(vspace),
        bytes: vspace.residentPages * PAGE_SIZE,
      })),
    capSlots: { used: kernel.caps.used, capacity: kernel.caps.capacity },
    untypeds: objectsOfType(kernel, 'Untyped')
      .filter((untyped) => untyped.untyped === null)
      .sort((a, b) => Number(a.isDevice) - Number(b.isDevice))
      .slice(0, MAX_LISTED)
      .map(untypedModel),
  };
}

export function untypedContents(kernel: Kernel, untypedId: number): UntypedContents {
  const all = objectsIn(kernel, findObject(kernel, 'Untyped', untypedId) ?? gone('untyped'));
  const listed = all.slice(0, MAX_LISTED);
  return {
    untypeds: listed.filter((object) => object.type === 'Untyped').map(untypedModel),
    objects: listed
      .filter((object) => object.type !== 'Untyped')
      .map((object) => ({
        object: objectRef(object),
        address: object.physical,
        bytes: object.bytes,
        threadId: threadOf(object),
      })),
    omitted: all.length - listed.length,
  };
}

/** A thread through which the CSpace or VSpace panel shows the object. */
function threadOf(object: KernelObject): number | undefined {
  if (object.type === 'TCB') return object.id;
  const [thread] = object.type === 'VSpace' || object.type === 'CNode' ? object.threads : [];
  return thread?.id;
}

function untypedModel(untyped: Untyped): UntypedModel {
  const { physical, bytes, watermark, isDevice, liveObjects, lentPages } = untyped;
  return {
    object: objectRef(untyped),
    address: physical,
    bytes,
    watermark,
    isDevice,
    objectCount: liveObjects,
    lentPages,
  };
}
