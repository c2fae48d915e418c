import { Right } from '../abi';
import type { Cap } from '../cap/capability';
import { displayName, type KernelObject } from '../cap/object';
import { blueprintOf } from '../cap/retype';
import type { Untyped } from '../cap/untyped';
import type { Kernel } from '../kernel';
import { violated } from './violation';

/** Audits caps, CNodes, the derivation tree and the untypeds. Returns how much it looked at. */
export function auditCaps(kernel: Kernel): number {
  const caps = kernel.caps.all();
  const references = new Map<KernelObject, number>();
  for (const cap of caps) {
    auditLinks(cap);
    if (cap.reply) continue;
    if (cap.object.dead)
      violated('reference count', `a cap names ${displayName(cap.object)}, which is dead`);
    references.set(cap.object, (references.get(cap.object) ?? 0) + 1);
  }

  let held = 0;
  const made = new Map<Untyped, KernelObject[]>();
  for (const object of kernel.objects.values()) {
    auditReferences(object, references.get(object) ?? 0);
    if (object.type === 'CNode') held += object.used;
    if (object.type === 'Untyped') made.set(object, []);
    if (!object.untyped) continue;
    const siblings = made.get(object.untyped);
    if (!siblings) violated('object size', `${displayName(object)} has outlived its untyped`);
    siblings.push(object);
  }
  if (held !== caps.length)
    violated('reference count', `CNodes hold ${held} caps of ${caps.length}`);
  for (const [untyped, objects] of made) auditStorage(kernel, untyped, objects);
  return caps.length + kernel.objects.size;
}

function auditLinks(cap: Cap): void {
  const { cnode, index, siblings, children, parent, object } = cap;
  if (!cnode || cnode.dead || cnode.get(index) !== cap) {
    violated('reference count', `a cap to ${displayName(object)} is in no live slot`);
  }
  const broken = (problem: string): never =>
    violated('derivation', `the cap in slot ${index} of ${displayName(cnode)} ${problem}`);
  if (children && children.parent !== cap) broken('is not the parent of its children');
  for (const child of children?.members ?? []) {
    if (child.siblings !== children || !child.cnode) broken('has a child that is not its own');
  }
  if (cap.reply && (cap.rights !== Right.REPLY || parent)) broken('is more than a reply cap');
  if (!parent) return;
  if (!parent.cnode || parent.children !== siblings || !siblings!.members.has(cap))
    broken('is unknown to its parent');
  // Ids rise, so this also rules out a cycle.
  if (parent.id >= cap.id) broken('is older than its parent');
  if (parent.object !== object) return;
  if (!parent.has(cap.rights)) broken('has a right that its parent lacks');
  if (cap.depth <= parent.depth) broken('is no deeper than its parent');
}

function auditReferences(object: KernelObject, caps: number): void {
  const kernelsOwn = object.type === 'VSpace' && object.untyped === null ? 1 : 0;
  if (object.refCount !== caps + kernelsOwn) {
    violated(
      'reference count',
      `${displayName(object)} counts ${object.refCount} caps, and has ${caps}`,
    );
  }
  const lingers = object.type === 'Untyped' && object.inUse;
  if (object.refCount === 0 && object.untyped !== null && !(object.dead && lingers)) {
    violated('reference count', `${displayName(object)} has no cap, yet keeps its storage`);
  }
}

/** An untyped's objects lie apart, in order, below its watermark, each at the size of its type. */
function auditStorage(kernel: Kernel, untyped: Untyped, objects: KernelObject[]): void {
  const name = displayName(untyped);
  if (objects.length !== untyped.liveObjects) {
    violated(
      'reference count',
      `${name} counts ${untyped.liveObjects} objects, and has ${objects.length}`,
    );
  }
  let end = untyped.physical;
  for (const object of objects) {
    const { bytes, alignment } = blueprintOf(kernel, object);
    const misplaced =
      object.physical < end || (object.physical - untyped.physical) % alignment !== 0;
    if (misplaced || object.bytes !== bytes)
      violated('object size', `${displayName(object)} does not fit in ${name}`);
    end = object.physical + bytes;
  }
  if (end > untyped.physical + untyped.watermark || untyped.watermark > untyped.bytes) {
    violated('object size', `the watermark of ${name} does not cover its objects`);
  }
}
