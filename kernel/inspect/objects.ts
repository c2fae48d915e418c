import type { ObjectTypeName } from '../abi';
import type { Cap } from '../cap/capability';
import { findCap, traceLookup, type LookupTrace } from '../cap/lookup';
import type { KernelObject, ObjectOf } from '../cap/object';
import type { Untyped } from '../cap/untyped';
import type { Kernel } from '../kernel';
import type { Tcb } from '../sched/tcb';
import { highHalf, lowHalf } from '../word';

export function findObject<Type extends ObjectTypeName>(
  kernel: Kernel,
  type: Type,
  id: number,
): ObjectOf<Type> | undefined {
  const object = kernel.objects.get(id);
  return object?.type === type ? (object as ObjectOf<Type>) : undefined;
}

/** Oldest first. */
export function objectsOfType<Type extends ObjectTypeName>(
  kernel: Kernel,
  type: Type,
): ObjectOf<Type>[] {
  return [...kernel.objects.values()].filter(
    (object): object is ObjectOf<Type> => object.type === type,
  );
}

/** Every cap to an object. Each knows its `cnode` and `index`. */
export function capsTo(kernel: Kernel, object: KernelObject): Cap[] {
  return kernel.caps.all().filter((cap) => cap.object === object);
}

/** The objects that were made from an untyped, by rising address. */
export function objectsIn(kernel: Kernel, untyped: Untyped): KernelObject[] {
  return [...kernel.objects.values()].filter((object) => object.untyped === untyped);
}

/** What a cap address means to a thread, level by level. Undefined if it has no CSpace. */
export function resolveCap(
  thread: Tcb,
  address: bigint,
): { cap: Cap | null; trace: LookupTrace } | undefined {
  if (!thread.cspace) return undefined;
  const [low, high] = [lowHalf(address), highHalf(address)];
  const trace = traceLookup(thread.cspace, low, high, thread.cspaceDepth);
  return { cap: findCap(thread, low, high), trace };
}
