/** Casts and assignments. */

import { ValueError } from '../values/errors';
import { floatBytes } from '../values/floats';
import { ConstantStorage, MissingStorage } from '../values/storage';
import { typeName } from '../values/type-names';
import { bare, pointerTo, sizeOf, type Type } from '../values/types';
import {
  encodeScalar,
  isScalar,
  loadScalar,
  requireSize,
  scalarValue,
  type Value,
} from '../values/value';

const MAX_COPY_BYTES = 1024 * 1024;

export function addressOf({ storage }: Value): bigint {
  if (storage instanceof MissingStorage) throw storage.reason;
  if (storage.address !== undefined) return storage.address;
  throw new ValueError('the value is not in memory, so it has no address');
}

/** An array or a function, used as a value, is a pointer. */
export function decay(value: Value): Value {
  const type = bare(value.type);
  if (type.kind !== 'array' && type.kind !== 'function') return value;
  return scalarValue(addressOf(value), pointerTo(type.kind === 'array' ? type.element : type));
}

/** Beyond C, and as in GDB, an object can be viewed as a struct or an array. */
export function cast(value: Value, type: Type): Value {
  if (isScalar(type)) return { type, storage: new ConstantStorage(scalarBytes(value, type)) };
  const isViewable = value.storage.address !== undefined || sizeOf(value.type) === sizeOf(type);
  if (isViewable || bare(type).kind === 'void') return { type, storage: value.storage };
  throw new ValueError(`cannot cast ${typeName(value.type)} to ${typeName(type)}`);
}

function scalarBytes(value: Value, type: Type): Uint8Array {
  const [from, to] = [bare(value.type), bare(type)];
  // Going through a double would round a long double.
  if (from.kind === 'float' && to.kind === 'float' && from.format === to.format) {
    return value.storage.read(floatBytes(to.format));
  }
  return encodeScalar(loadScalar(decay(value)), type);
}

export function store(target: Value, source: Value): void {
  const [to, from] = [bare(target.type), bare(source.type)];
  if (isScalar(to)) return target.storage.write(scalarBytes(source, to));
  const isText = to.kind === 'array' && from.kind === 'array' && sizeOf(to.element) === 1;
  const isCopy = isText ? sizeOf(from.element) === 1 : typeName(to) === typeName(from);
  if (!isCopy || to.kind === 'function' || to.kind === 'void') {
    throw new ValueError(`cannot assign ${typeName(source.type)} to ${typeName(target.type)}`);
  }
  const [size, capacity] = [requireSize(from), requireSize(to)];
  if (size > Math.min(capacity, MAX_COPY_BYTES)) {
    throw new ValueError(`${size} bytes are too many to assign to ${typeName(target.type)}`);
  }
  target.storage.write(Uint8Array.from(source.storage.read(size)));
}
