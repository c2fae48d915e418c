/** The few C functions that the debugger runs itself, since it never runs code in the program. */

import type { Target } from '../symbols/model';
import { INT, UNSIGNED_LONG } from '../values/builtin-types';
import { contentsOf } from '../values/contents';
import { ValueError } from '../values/errors';
import { MemoryStorage } from '../values/storage';
import { loadInteger, scalarValue, type Value } from '../values/value';

const MAX_STRING_BYTES = 64 * 1024;

/** The number of arguments of each. */
export const STRING_FUNCTIONS = new Map(Object.entries({ strlen: 1, strcmp: 2, strncmp: 3 }));

export const stringFunctionType = (name: string): typeof INT =>
  name === 'strlen' ? UNSIGNED_LONG : INT;

export function callStringFunction(name: string, values: Value[], target: Target): Value {
  const limit = name === 'strncmp' ? Number(BigInt.asUintN(64, loadInteger(values[2]))) : Infinity;
  const [first, second] = values.slice(0, 2).map((value) => readString(value, limit, target));
  const result = name === 'strlen' ? first.length : Buffer.compare(first, second);
  return scalarValue(BigInt(result), stringFunctionType(name));
}

function readString(value: Value, limit: number, target: Target): Uint8Array {
  const contents = contentsOf(value, target);
  const isArray = contents?.kind === 'elements';
  const storage = isArray ? contents.array.storage : new MemoryStorage(target, loadInteger(value));
  const length = Math.min(limit, (isArray ? contents.count : undefined) ?? Infinity);
  const bytes: number[] = [];
  while (bytes.length < length) {
    const [byte] = storage.at(bytes.length).read(1);
    if (byte === 0) break;
    if (bytes.push(byte) > MAX_STRING_BYTES) throw new ValueError('the string is over 64 KiB long');
  }
  return Uint8Array.from(bytes);
}
