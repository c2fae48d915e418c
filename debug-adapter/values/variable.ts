import type { Frame } from '../symbols/unwind/frames';
import { contentsOf, type Contents } from './contents';
import { ValueError } from './errors';
import { Formatter, tupleIndex } from './format';
import { ADDRESS_LIMIT, MissingStorage } from './storage';
import { typeName } from './type-names';
import { bare, sizeOf, typedefNames } from './types';
import {
  elementOf,
  fieldsOf,
  isScalar,
  loadInteger,
  loadScalar,
  valueAt,
  type Value,
} from './value';

/** The most elements given at once, however many are asked for. */
const MAX_PAGE = 10_000;

/** An integer or enum that is about to be shown. */
export interface DecoratedScalar {
  /** The typedefs that its type goes through, outermost first. */
  typedefs: string[];
  name: string;
  /** The typedefs and then the name (`struct x`) of the struct it is a member of. */
  parentTypes: string[];
  value: bigint;
  /** The value of another integer member of that struct. */
  sibling: (name: string) => bigint | undefined;
}

export interface DisplayOptions {
  hex?: boolean;
  /** Gives an explanation, which is shown in brackets after the number. */
  decorate?: (scalar: DecoratedScalar) => string | undefined;
}

/** Gives `fallback` where memory or the debug information does not allow `read`. */
function orElse<T, F>(read: () => T, fallback: F): T | F {
  try {
    return read();
  } catch (error) {
    if (error instanceof ValueError) return fallback;
    throw error;
  }
}

const toAddress = (address: bigint | undefined): number | undefined =>
  address !== undefined && address < ADDRESS_LIMIT ? Number(address) : undefined;

/** Wraps an expression that a postfix operator would otherwise split. */
const asOperand = (expression: string): string =>
  /^[\w$:]+(\.\w+|->\w+|\[\d+\])*$/.test(expression) ? expression : `(${expression})`;

/** A value as the user sees it: a row in a tree. It is good only while its thread stays stopped. */
export class Variable {
  constructor(
    readonly frame: Frame,
    readonly value: Value,
    readonly name: string,
    /** Evaluates to this value in the same frame. Absent where no expression does. */
    readonly expression: string | undefined,
    /** The struct or union that it is a member of. */
    readonly owner?: Value,
  ) {}

  get typeName(): string {
    return typeName(this.value.type);
  }

  /** Absent for a value in registers, a bit-field or a computed value. */
  get address(): number | undefined {
    return toAddress(this.value.storage.address);
  }

  get byteSize(): number {
    return sizeOf(this.value.type) ?? 0;
  }

  /** The memory worth viewing for this value: what a pointer points to, or else its own. */
  get memoryReference(): number | undefined {
    if (bare(this.value.type).kind === 'pointer') return toAddress(this.toBigInt());
    const contents = this.contents(this.value);
    return contents?.kind === 'elements' ? toAddress(contents.array.storage.address) : this.address;
  }

  get writable(): boolean {
    return this.value.storage.writable && bare(this.value.type).kind !== 'function';
  }

  /** The length of an array or slice, whose children come in pages. Otherwise 0. */
  get indexedCount(): number {
    const contents = this.contents(this.value);
    return contents?.kind === 'elements' ? (contents.count ?? 0) : 0;
  }

  get hasChildren(): boolean {
    return this.children(0, 1).length > 0;
  }

  display({ hex = false, decorate }: DisplayOptions = {}): string {
    const text = new Formatter(this.frame, hex).format(this.value);
    const { type } = this.value;
    const value = decorate && bare(type).kind !== 'pointer' ? this.toBigInt() : undefined;
    if (value === undefined) return text;
    const { name, owner } = this;
    const parentTypes = owner ? [...typedefNames(owner.type), typeName(bare(owner.type))] : [];
    const sibling = (member: string): bigint | undefined => {
      const field = owner && fieldsOf(owner).find((known) => known.name === member);
      return field && orElse(() => loadInteger(field), undefined);
    };
    const note = decorate?.({ typedefs: typedefNames(type), name, parentTypes, value, sibling });
    return note ? `${text} (${note})` : text;
  }

  /** Elements, members, the members of the struct pointed to, or the one thing pointed to. */
  children(start = 0, count = MAX_PAGE): Variable[] {
    const first = Math.max(Math.trunc(start) || 0, 0);
    const end = first + Math.min(count, MAX_PAGE);
    const contents = this.contents(this.value);
    if (contents?.kind === 'elements') return orElse(() => this.elements(contents, first, end), []);
    const all = contents ? this.members(this.value, contents, '.') : this.pointee();
    return all.slice(first, end);
  }

  /** The value of a readable integer, enum or pointer. */
  toBigInt(): bigint | undefined {
    return orElse(() => loadInteger(this.value), undefined);
  }

  /** As a C condition. Throws ValueError for a struct, or a value that cannot be read. */
  isTrue(): boolean {
    const { type, storage } = this.value;
    if (!isScalar(type) && bare(type).kind !== 'struct' && storage.address) return true;
    return Number(loadScalar(this.value)) !== 0;
  }

  private contents(value: Value): Contents | undefined {
    if (value.storage instanceof MissingStorage) return undefined;
    return orElse(() => contentsOf(value, this.frame.target), undefined);
  }

  private elements(
    { array, element, count = 0 }: Contents & { kind: 'elements' },
    start: number,
    end: number,
  ): Variable[] {
    return Array.from({ length: Math.min(end, count) - start }, (_, offset) => {
      const name = `[${start + offset}]`;
      const value = elementOf(array.storage, element, BigInt(start + offset));
      return new Variable(this.frame, value, name, this.extended(name));
    });
  }

  private members(
    owner: Value,
    contents: Contents & { kind: 'fields' },
    access: string,
  ): Variable[] {
    return contents.fields.map((field) => {
      const name = (contents.label !== undefined && tupleIndex(field.name)) || field.name;
      return new Variable(this.frame, field, name, this.extended(access + name), owner);
    });
  }

  private pointee(): Variable[] {
    const type = bare(this.value.type);
    const address = type.kind === 'pointer' && this.toBigInt();
    if (!address) return [];
    const { kind } = bare(type.target);
    if (kind === 'void' || kind === 'function' || sizeOf(type.target) === undefined) return [];
    const pointee = valueAt(this.frame.target, address, type.target);
    const contents = this.contents(pointee);
    if (contents?.kind === 'fields') return this.members(pointee, contents, '->');
    const expression = this.expression && `*${asOperand(this.expression)}`;
    return [new Variable(this.frame, pointee, `*${this.name}`, expression)];
  }

  private extended(suffix: string): string | undefined {
    return this.expression && asOperand(this.expression) + suffix;
  }
}
