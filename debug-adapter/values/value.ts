/** A typed piece of storage, and the ways from one value to another. */

import { bigIntToBytes } from '../symbols/bytes';
import type { Target } from '../symbols/model';
import { ValueError } from './errors';
import { decodeFloat, encodeFloat, floatBytes } from './floats';
import {
  BitFieldStorage,
  ConstantStorage,
  MemoryStorage,
  readInteger,
  type Storage,
} from './storage';
import { typeName } from './type-names';
import { bare, POINTER_SIZE, sizeOf, type Member, type StructLayout, type Type } from './types';

/** Anonymous members are flattened, and one that contained itself would never end. */
const MAX_FIELDS = 20_000;
const MAX_ANONYMOUS_DEPTH = 32;

/** Nothing is read until it is needed, so a value is good only while its thread stays stopped. */
export interface Value {
  type: Type;
  storage: Storage;
}

export interface Field extends Value {
  name: string;
}

/** Integers and pointers are exact; floating-point numbers are the nearest double. */
export type Scalar = bigint | number;

export function isScalar(type: Type): boolean {
  return ['integer', 'enum', 'pointer', 'float'].includes(bare(type).kind);
}

export function loadScalar({ type, storage }: Value): Scalar {
  const plain = bare(type);
  switch (plain.kind) {
    case 'integer':
    case 'enum':
      return readInteger(storage, plain.size, plain.signed);
    case 'pointer':
      return readInteger(storage, POINTER_SIZE, false);
    case 'float':
      return decodeFloat(storage.read(floatBytes(plain.format)), plain.format);
    default:
      throw new ValueError(`a value of type ${typeName(type)} is not a number or a pointer`);
  }
}

export function loadInteger(value: Value): bigint {
  const scalar = loadScalar(value);
  if (typeof scalar === 'bigint') return scalar;
  throw new ValueError(`a value of type ${typeName(value.type)} is not an integer`);
}

/** The bytes of a number once converted to a scalar type by the rules of C. */
export function encodeScalar(scalar: Scalar, type: Type): Uint8Array {
  const plain = bare(type);
  if (plain.kind === 'float') return encodeFloat(scalar, plain.format);
  if (plain.kind === 'integer' && plain.style === 'boolean') {
    return bigIntToBytes(BigInt(Number(scalar) !== 0), plain.size);
  }
  if (typeof scalar === 'number' && !Number.isFinite(scalar)) {
    throw new ValueError(`${scalar} does not fit in ${typeName(type)}`);
  }
  const integer = typeof scalar === 'bigint' ? scalar : BigInt(Math.trunc(scalar));
  return bigIntToBytes(integer, requireSize(type));
}

export function scalarValue(scalar: Scalar, type: Type): Value {
  return { type, storage: new ConstantStorage(encodeScalar(scalar, type)) };
}

export function valueAt(target: Target, address: bigint, type: Type): Value {
  return { type, storage: new MemoryStorage(target, address) };
}

export function requireSize(type: Type): number {
  const size = sizeOf(type);
  if (size === undefined) throw new ValueError(`the size of ${typeName(type)} is not known`);
  return size;
}

/** An element of the array that `storage` holds. The index is not checked, just as in C. */
export function elementOf(storage: Storage, type: Type, index: bigint): Value {
  const offset = Number(index) * requireSize(type);
  if (!Number.isSafeInteger(offset)) throw new ValueError(`index ${index} is out of range`);
  return { type, storage: storage.at(offset) };
}

export function memberOf(storage: Storage, { name, type, bitOffset, bitSize }: Member): Field {
  const start = storage.at(Math.floor(bitOffset / 8));
  if (bitSize === undefined) return { name, type, storage: start };
  const plain = bare(type);
  const signed = 'signed' in plain && plain.signed;
  return { name, type, storage: new BitFieldStorage(start, bitOffset % 8, bitSize, signed) };
}

export function layoutOf(type: Type): StructLayout | undefined {
  const plain = bare(type);
  return plain.kind === 'struct' ? plain.layout() : undefined;
}

/** The members of a struct or union, with those of its anonymous members in their place. */
export function fieldsOf(value: Value): Field[] {
  const fields: Field[] = [];
  let visited = 0;
  const collect = ({ type, storage }: Value, depth: number): void => {
    for (const member of layoutOf(type)?.members ?? []) {
      if (++visited > MAX_FIELDS) return;
      const field = memberOf(storage, member);
      if (field.name) fields.push(field);
      else if (depth < MAX_ANONYMOUS_DEPTH) collect(field, depth + 1);
    }
  };
  collect(value, 0);
  return fields;
}
