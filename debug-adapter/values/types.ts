import type { Activation } from '../symbols/unwind/activation';
import type { FloatFormat } from './floats';

export const POINTER_SIZE = 8;

/** `void`, and any type that cannot be read. */
export interface VoidType {
  kind: 'void';
  name: string;
}

export interface IntegerType {
  kind: 'integer';
  name: string;
  size: number;
  signed: boolean;
  style: 'decimal' | 'hex' | 'boolean' | 'character' | 'unicode';
}

export interface FloatType {
  kind: 'float';
  name: string;
  size: number;
  format: FloatFormat;
}

export interface ComplexType {
  kind: 'complex';
  name: string;
  size: number;
  part: FloatType;
}

export interface EnumType {
  kind: 'enum';
  name: string;
  size: number;
  signed: boolean;
  enumerators: readonly { name: string; value: bigint }[];
  /** A register of flags, shown as a number and the names of the bits that are set. */
  isFlagsRegister?: boolean;
}

export interface PointerType {
  kind: 'pointer';
  target: Type;
  /** Rust names its pointer types; C spells them out. */
  name?: string;
}

export interface ArrayType {
  kind: 'array';
  element: Type;
  /** Absent for a flexible array, and for a variable-length one until it is bound to a call. */
  count?: number;
  countIn?: (activation: Activation) => number | undefined;
  isRust?: boolean;
  /** Declared with `vector_size`, and so passed in one register. */
  isVector?: boolean;
}

export interface Member {
  /** Empty for an anonymous struct or union. */
  name: string;
  type: Type;
  bitOffset: number;
  /** Only for a bit-field. */
  bitSize?: number;
}

export interface StructLayout {
  size: number;
  members: readonly Member[];
  /** The alternatives of a Rust enum. The one without a tag applies when no other does. */
  variants?: readonly { tag?: bigint; member: Member }[];
  discriminant?: Member;
  /** The `T` of a generic Rust type. */
  typeArgument?: Type;
}

/** A struct, a union or a Rust enum with fields. */
export interface StructType {
  kind: 'struct';
  name: string;
  /** The path of a Rust type, such as `alloc::vec`. Absent in C. */
  rustModule?: string;
  /** Read on first use, as members can refer back to the type. Undefined for an incomplete type. */
  layout(): StructLayout | undefined;
}

export interface FunctionType {
  kind: 'function';
  result: Type;
  parameters: readonly Type[];
  isVariadic: boolean;
}

export interface TypedefType {
  kind: 'typedef';
  name: string;
  target: Type;
}

export interface QualifiedType {
  kind: 'qualified';
  qualifier: string;
  target: Type;
}

export type BareType =
  | VoidType
  | IntegerType
  | FloatType
  | ComplexType
  | EnumType
  | PointerType
  | ArrayType
  | StructType
  | FunctionType;

export type Type = BareType | TypedefType | QualifiedType;

/** The type without its typedefs and qualifiers. */
export function bare(type: Type): BareType {
  return type.kind === 'typedef' || type.kind === 'qualified' ? bare(type.target) : type;
}

/** Outermost first. */
export function typedefNames(type: Type): string[] {
  if (type.kind === 'typedef') return [type.name, ...typedefNames(type.target)];
  return type.kind === 'qualified' ? typedefNames(type.target) : [];
}

export const pointerTo = (target: Type): PointerType => ({ kind: 'pointer', target });

export const arrayOf = (element: Type, count?: number): ArrayType => ({
  kind: 'array',
  element,
  count,
});

/** Undefined for an incomplete type. As in GNU C, `void` and functions have size 1. */
export function sizeOf(type: Type): number | undefined {
  const plain = bare(type);
  switch (plain.kind) {
    case 'void':
    case 'function':
      return 1;
    case 'pointer':
      return POINTER_SIZE;
    case 'struct':
      return plain.layout()?.size;
    case 'array': {
      const size = (sizeOf(plain.element) ?? NaN) * (plain.count ?? NaN);
      return Number.isSafeInteger(size) ? size : undefined;
    }
    default:
      return plain.size;
  }
}

/** Gives the variable-length arrays in a type the lengths they have in one call. */
export function bindLengths(type: Type, activation: Activation): Type {
  if (type.kind === 'array') {
    const count = type.count ?? type.countIn?.(activation);
    return { ...type, count, element: bindLengths(type.element, activation) };
  }
  return 'target' in type ? { ...type, target: bindLengths(type.target, activation) } : type;
}
