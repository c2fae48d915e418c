import type { Kernel } from '../kernel';

/** What one object, array, map or set holds, flattened. A typed array is copied as it is. */
export type Contents = readonly unknown[] | Int32Array | Uint8Array;

/** What the kernel points to that is not its own state. The machine has its own snapshots. */
export function outsiders(kernel: Kernel): Set<object> {
  const { machine, ram, pageTables, registerModel, host, locks } = kernel;
  return new Set<object>([machine, ram, pageTables, registerModel, host, locks, ...machine.cpus]);
}

export function isTypedArray(value: object): value is Int32Array | Uint8Array {
  return ArrayBuffer.isView(value);
}

/** It may be the holder itself, so copy it before keeping it. */
export function contentsOf(holder: object): Contents {
  if (Array.isArray(holder) || isTypedArray(holder)) return holder;
  if (holder instanceof Set) return [...holder];
  if (holder instanceof Map) return [...holder.keys(), ...holder.values()];
  return Object.values(holder);
}

/** Puts back what `contentsOf` gave. No object of the kernel ever gains or loses a field. */
export function refill(holder: object, contents: Contents): void {
  if (isTypedArray(holder)) {
    holder.set(contents as Int32Array);
  } else if (Array.isArray(holder)) {
    holder.length = contents.length;
    contents.forEach((value, index) => (holder[index] = value));
  } else if (holder instanceof Set) {
    holder.clear();
    for (const value of contents) holder.add(value);
  } else if (holder instanceof Map) {
    const size = contents.length / 2;
    holder.clear();
    for (let index = 0; index < size; index++) holder.set(contents[index], contents[size + index]);
  } else {
    const fields = holder as Record<string, unknown>;
    Object.keys(fields).forEach((name, index) => (fields[name] = contents[index]));
  }
}

export function sameContents(a: Contents, b: Contents): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}
