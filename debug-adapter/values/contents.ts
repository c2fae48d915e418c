/** What a composite value holds, seeing through Rust's enums, slices, vectors and strings. */

import type { Target } from '../symbols/model';
import { ValueError } from './errors';
import { arrayOf, bare, sizeOf, type StructType, type Type } from './types';
import { fieldsOf, loadInteger, memberOf, valueAt, type Field, type Value } from './value';

/** A vector's pointer lies inside several wrappers, whose names change between Rust versions. */
const MAX_WRAPPER_DEPTH = 8;

export type Contents =
  | { kind: 'fields'; fields: Field[]; /** The struct or enum variant, in Rust. */ label?: string }
  | { kind: 'elements'; array: Value; element: Type; count?: number; isText?: boolean };

/** Undefined for a scalar. Reads memory for Rust's types, and throws ValueError if that fails. */
export function contentsOf(value: Value, target: Target): Contents | undefined {
  const type = bare(value.type);
  if (type.kind === 'array') {
    return { kind: 'elements', array: value, element: type.element, count: type.count };
  }
  if (type.kind !== 'struct') return undefined;
  if (!type.layout()) throw new ValueError('incomplete type');
  if (type.rustModule === undefined) return { kind: 'fields', fields: fieldsOf(value) };
  const label = type.name.startsWith('(') ? '' : type.name.replace(/<.*/, '');
  return (
    activeVariant(value, type) ??
    sequenceOf(value, type, target) ?? { kind: 'fields', fields: fieldsOf(value), label }
  );
}

function activeVariant({ storage }: Value, type: StructType): Contents | undefined {
  const { variants, discriminant } = type.layout() ?? {};
  if (!variants) return undefined;
  const stored = discriminant && loadInteger(memberOf(storage, discriminant));
  const bits = ((discriminant && sizeOf(discriminant.type)) ?? 0) * 8;
  const matches = (tag?: bigint): boolean =>
    tag !== undefined && stored !== undefined && BigInt.asUintN(bits, tag - stored) === 0n;
  const active =
    variants.find(({ tag }) => matches(tag)) ?? variants.find(({ tag }) => tag === undefined);
  if (!active) throw new ValueError('not a valid variant');
  const fields = fieldsOf(memberOf(storage, active.member));
  return { kind: 'fields', fields, label: active.member.name };
}

const fieldNamed = (value: Value, name: string): Field | undefined =>
  fieldsOf(value).find((field) => field.name === name);

function sequenceOf(value: Value, type: StructType, target: Target): Contents | undefined {
  const isString = type.rustModule === 'alloc::string' && type.name === 'String';
  const isVector = type.rustModule === 'alloc::vec' && type.name.startsWith('Vec<');
  const holder = isString ? fieldNamed(value, 'vec') : value;
  if (!holder) return undefined;
  const isOwned = isString || isVector;
  const pointer = isOwned ? firstPointer(holder, 0) : fieldNamed(holder, 'data_ptr');
  const length = fieldNamed(holder, isOwned ? 'len' : 'length');
  const pointerType = pointer && bare(pointer.type);
  if (!pointer || !length || pointerType?.kind !== 'pointer') return undefined;

  const holderType = bare(holder.type);
  const argument = holderType.kind === 'struct' ? holderType.layout()?.typeArgument : undefined;
  const element = isOwned && argument ? argument : pointerType.target;
  const count = Number(loadInteger(length));
  if (!Number.isSafeInteger(count) || count < 0) throw new ValueError('not a valid length');
  const array = valueAt(target, loadInteger(pointer), arrayOf(element, count));
  const isText = isString || /(^&|mut |const |Box<)str\b/.test(type.name.replace(/\[.*/, ''));
  return { kind: 'elements', array, element, count, isText };
}

function firstPointer(value: Value, depth: number): Value | undefined {
  if (bare(value.type).kind === 'pointer') return value;
  const first = depth < MAX_WRAPPER_DEPTH ? fieldsOf(value).at(0) : undefined;
  return first && firstPointer(first, depth + 1);
}
