import { rightNames, RIGHTS } from '../../kernel/abi';
import { type Cap, type KernelObject, resolveCap, type Tcb } from '../../kernel/inspect';

const EVERY_RIGHT = Object.keys(RIGHTS).length;

export function describeObject(object: KernelObject): string {
  return object.name ? `${object.type} '${object.name}'` : `${object.type} #${object.id}`;
}

export function describeRights(rights: number): string {
  const names = rightNames(rights);
  return names.length === EVERY_RIGHT ? 'all rights' : names.join('|') || 'no rights';
}

/** Such as `Endpoint 'echo', badge 5, SEND|CALL`. */
export function describeCap(cap: Cap): string {
  if (cap.reply) return `reply to ${describeObject(cap.reply.thread)}`;
  const badge = cap.badge === 0n ? [] : [`badge ${cap.badge}`];
  return [describeObject(cap.object), ...badge, describeRights(cap.rights)].join(', ');
}

/** What a cap address means to a thread. */
export function describeCapAddress(thread: Tcb, address: bigint): string {
  const { cap, trace } = resolveCap(thread, BigInt.asUintN(64, address)) ?? {};
  if (cap) return `slot ${address}: ${describeCap(cap)}`;
  return trace?.levels.at(-1)?.index === undefined ? 'no such slot' : `slot ${address}: empty`;
}
