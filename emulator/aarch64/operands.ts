import type { Builder } from '../ir/builder';
import type { Shape } from '../ir/operations';
import { type Type, type Value, mask } from '../ir/value';
import { GENERAL, SP_OR_ZERO, VECTOR } from './state';

/** Reading and writing registers. `sf` is the instruction's field: 1 for 64 bits and 0 for 32. */

export function integerType(sf: number): Type {
  return sf ? 'i64' : 'i32';
}

/** Register 31 is zero. */
export function read(b: Builder, register: number, sf = 1): Value {
  return register === SP_OR_ZERO ? b.constant(integerType(sf), 0) : readOrSp(b, register, sf);
}

export function readOrSp(b: Builder, register: number, sf = 1): Value {
  return b.toType(b.get(GENERAL[register]), integerType(sf));
}

/** An i32 clears the upper half. A write to register 31 is discarded. */
export function write(b: Builder, register: number, value: Value): void {
  if (register !== SP_OR_ZERO) writeOrSp(b, register, value);
}

export function writeOrSp(b: Builder, register: number, value: Value): void {
  b.set(GENERAL[register], b.toI64(value));
}

const SHIFTS = ['shl', 'shr_u', 'shr_s', 'rotr'];

/** Shifts as a two-bit field says: lsl, lsr, asr or ror. */
export function shifted(b: Builder, value: Value, shift: number, amount: Value | number): Value {
  return b.op(`${value.type}.${SHIFTS[shift]}`, value, amount);
}

/** A register extended as a three-bit field says: uxtb to uxtx, then sxtb to sxtx. */
export function extended(b: Builder, register: number, option: number, sf = 1): Value {
  const bits = Math.min(8 << (option & 3), 32 << sf);
  const value = read(b, register, Number(bits === 64));
  const type = integerType(sf);
  return option & 4 ? b.signExtend(value, bits, type) : b.toType(b.truncate(value, bits), type);
}

export function integerShape(bits: number): Shape {
  return `i${bits}x${128 / bits}` as Shape;
}

/** Floats are kept as floats, so that they stay in the host's vector registers. */
export function scalarShape(bits: number): Shape {
  return bits < 32 ? integerShape(bits) : (`f${bits}x${128 / bits}` as Shape);
}

export function readVector(b: Builder, register: number): Value {
  return b.get(VECTOR[register % 32]);
}

/** Keeps the low `bits` bits of a vector. */
export function lowPart(b: Builder, vector: Value, bits: number): Value {
  if (bits === 128) return vector;
  return bits === 64 ? b.withLane('i64x2', vector, 1, 0) : b.and(vector, mask(bits));
}

/** Writes the low `bits` bits, and clears the rest. */
export function writeVector(b: Builder, register: number, value: Value, bits = 128): void {
  b.set(VECTOR[register % 32], lowPart(b, value, bits));
}

/** The low `bits` bits of a vector register: an i32 below 32 bits, then a float, then a vector. */
export function readScalar(b: Builder, register: number, bits: number): Value {
  const vector = readVector(b, register);
  return bits === 128 ? vector : b.lane(scalarShape(bits), vector, 0);
}

/** Writes a value of any type to the bottom of a vector register, and clears the rest. */
export function writeScalar(b: Builder, register: number, value: Value): void {
  const shape = `${value.type}x${128 / value.width}` as Shape;
  writeVector(b, register, value.type === 'v128' ? value : b.withLane(shape, 0, 0, value));
}

/** Repeats the low `bits` bits of `value` through `total` bits. */
export function replicate(value: bigint, bits: number, total: number): bigint {
  return BigInt.asUintN(bits, value) * (mask(total) / mask(bits));
}

export function sequence<T>(length: number, item: (index: number) => T): T[] {
  return Array.from({ length }, (_, index) => item(index));
}
