import type { ObjectTypeName } from '../abi';
import type { Endpoint } from '../ipc/endpoint';
import type { Notification } from '../ipc/notification';
import type { IoPort, IrqHandler } from '../irq/objects';
import type { Frame, MemoryObject } from '../mm/memory-object';
import type { VSpace } from '../mm/vspace';
import type { SchedContext } from '../sched/sched-context';
import type { Tcb } from '../sched/tcb';
import type { CNode } from './cnode';
import type { Untyped } from './untyped';

export type KernelObject =
  | Untyped
  | Endpoint
  | Notification
  | Tcb
  | CNode
  | VSpace
  | Frame
  | IrqHandler
  | IoPort
  | SchedContext
  | MemoryObject;

export type ObjectOf<Type extends ObjectTypeName> = Extract<KernelObject, { type: Type }>;

/** Which object this is, and where its bytes are charged. */
export interface Placement {
  /** Never reused, and the same each time a stretch of the run is repeated. */
  readonly id: number;
  /** Null for what the kernel made by itself. */
  readonly untyped: Untyped | null;
  readonly physical: number;
  readonly bytes: number;
}

/** What every kernel object has. */
export abstract class ObjectHeader {
  abstract readonly type: ObjectTypeName;
  readonly id: number;
  readonly untyped: Untyped | null;
  readonly physical: number;
  readonly bytes: number;
  /** From DebugName. It is a guest's text. */
  name = '';
  /** The caps that name it. Reply caps do not count: they keep no thread alive. */
  refCount = 0;
  /** Set once the last cap is gone. Whatever still points here treats it as absent. */
  dead = false;

  constructor({ id, untyped, physical, bytes }: Placement) {
    this.id = id;
    this.untyped = untyped;
    this.physical = physical;
    this.bytes = bytes;
  }
}

/** The object's name, or else its type and id. */
export function displayName(object: KernelObject): string {
  return object.name || `${object.type} #${object.id}`;
}
