import type { Builder } from '../ir/builder';
import type { Expressions, Operand } from '../ir/expressions';
import type { Routine, Value } from '../ir/value';
import { FLAGS_A, FLAGS_B, FLAGS_KIND } from './state';

/** Bits of RFLAGS. */
export const Flag = { CF: 0x1, PF: 0x4, AF: 0x10, ZF: 0x40, SF: 0x80, OF: 0x800 } as const;
export type FlagName = keyof typeof Flag;
export const ARITHMETIC_FLAGS = 0x8d5;
export const DIRECTION_FLAG = 0x400;
/** Direction, nested task, alignment check and identification. */
export const USER_CONTROL_FLAGS = 0x244400;
/** The reserved bit that is always set, and the interrupt flag. */
export const FIXED_FLAGS = 0x202;

/**
 * Flags are computed only when something reads them, from two values A and B and a kind. The low
 * six bits of the kind hold 64 less the size of the operation.
 */
export const Kind = {
  /** The flags of A - B. Logical operations use it too, with their result and zero. */
  SUBTRACT: 0x000,
  ADD: 0x040,
  /** ZF, SF and PF describe A; the others are bits of B. */
  RESULT: 0x080,
  /** All are bits of B. */
  EXPLICIT: 0x0c0,
  /** The comparison of A and B as doubles. */
  FLOAT: 0x100,
} as const;
export const SIZE_MASK = 63;

export function setFlags(b: Builder, kind: number, bits: number, x: Value, y: Operand): void {
  b.set(FLAGS_KIND, kind | (64 - bits));
  b.set(FLAGS_A, b.toI64(x));
  b.set(FLAGS_B, typeof y === 'object' ? b.toI64(y) : y);
}

export function setLogicFlags(b: Builder, bits: number, result: Value): void {
  setFlags(b, Kind.SUBTRACT, bits, result, 0);
}

type FlagValues = Partial<Record<FlagName, Value>>;

/** Each of `others` is 0 or 1. Any of CF, OF and AF that it lacks is cleared. */
export function setResultFlags(b: Builder, bits: number, result: Value, others: FlagValues): void {
  setFlags(b, Kind.RESULT, bits, result, packFlags(b, others));
}

/** Sets all arithmetic flags from an i32 laid out as RFLAGS. */
export function setAllFlags(b: Builder, flags: Value): void {
  setFlags(b, Kind.EXPLICIT, 64, b.constant('i64', 0), b.and(flags, ARITHMETIC_FLAGS));
}

/** Changes some flags and keeps the rest. */
export function updateFlags(b: Builder, changes: FlagValues): void {
  const changed = Object.keys(changes).reduce((all, name) => all | Flag[name as FlagName], 0);
  setAllFlags(b, b.or(b.and(allFlags(b), ~changed), packFlags(b, changes)));
}

/** Keeps the flags as they were unless `condition` holds; otherwise `change` sets them. */
export function changeFlagsIf(b: Builder, condition: Value, change: () => void): void {
  const slots = [FLAGS_KIND, FLAGS_A, FLAGS_B];
  const before = slots.map((slot) => b.get(slot));
  change();
  slots.forEach((slot, index) => b.set(slot, b.select(condition, b.get(slot), before[index])));
}

export function packFlags(b: Expressions, flags: FlagValues): Value {
  return Object.entries(flags).reduce(
    (packed, [name, value]) => b.or(packed, b.shl(value, Math.log2(Flag[name as FlagName]))),
    b.constant('i32', 0),
  );
}

/** The formulas for each flag. With a constant kind, only that kind's formula is built. */
class FlagFormulas {
  private readonly x: Value;
  private readonly y: Value;

  constructor(
    private readonly b: Expressions,
    private readonly kind: Value,
    private readonly rawX: Value,
    private readonly rawY: Value,
  ) {
    // With the operands at the top of a word, one formula serves every size.
    const type = kind.isConstant && Number(kind.bits) & 32 ? 'i32' : 'i64';
    const shift = b.toType(b.and(kind, type === 'i32' ? 31 : SIZE_MASK), type);
    this.x = b.shl(b.toType(rawX, type), shift);
    this.y = b.shl(b.toType(rawY, type), shift);
  }

  flag(name: FlagName): Value {
    const { b } = this;
    const stored = (): Value => b.ne(b.and(b.toI32(this.rawY), Flag[name]), 0);
    const fromResult = name === 'ZF' || name === 'SF' || name === 'PF';
    const formulas = new Map<number, () => Value>([
      [Kind.SUBTRACT, () => this.arithmetic(name, b.sub)],
      [Kind.ADD, () => this.arithmetic(name, b.add)],
      [Kind.RESULT, fromResult ? () => this.arithmetic(name, (x) => x) : stored],
      [Kind.FLOAT, () => this.float(name)],
    ]);
    const family = b.and(this.kind, ~SIZE_MASK);
    if (family.isConstant) return (formulas.get(Number(family.bits)) ?? stored)();
    return [...formulas].reduce(
      (otherwise, [kind, formula]) => b.select(b.eq(family, kind), formula(), otherwise),
      stored(),
    );
  }

  private arithmetic(name: FlagName, combine: (x: Value, y: Value) => Value): Value {
    const { b, x, y } = this;
    const result = combine(x, y);
    const subtracts = combine === b.sub;
    const low = (): Value => b.toI32(combine(this.rawX, this.rawY));
    switch (name) {
      case 'CF':
        return subtracts ? b.ltU(x, y) : b.ltU(result, x);
      case 'ZF':
        return b.isZero(result);
      case 'SF':
        return b.ltS(result, 0);
      case 'OF':
        return b.ltS(b.and(b.xor(x, result), b.xor(y, subtracts ? x : result)), 0);
      case 'PF':
        return b.isZero(b.and(b.op('i32.popcnt', b.and(low(), 0xff)), 1));
      case 'AF':
        return b.bit(b.xor(b.toI32(b.xor(this.rawX, this.rawY)), low()), 4);
    }
  }

  private float(name: FlagName): Value {
    const { b } = this;
    const [x, y] = [b.reinterpret(this.rawX), b.reinterpret(this.rawY)];
    if (name === 'CF') return b.isZero(b.op('f64.ge', x, y));
    if (name === 'ZF') return b.isZero(b.or(b.op('f64.lt', x, y), b.op('f64.gt', x, y)));
    return name === 'PF' ? b.or(b.ne(x, x), b.ne(y, y)) : b.constant('i32', 0);
  }
}

const FLAG_NAMES = Object.keys(Flag) as FlagName[];

function flagRoutine(pick: (formulas: FlagFormulas, b: Expressions) => Value): Routine {
  return {
    parameters: ['i32', 'i64', 'i64'],
    result: 'i32',
    body: (b, kind, x, y) => pick(new FlagFormulas(b, kind, x, y), b),
  };
}

const ONE_FLAG = new Map(FLAG_NAMES.map((name) => [name, flagRoutine((all) => all.flag(name))]));
const ALL_FLAGS = flagRoutine((formulas, b) =>
  packFlags(b, Object.fromEntries(FLAG_NAMES.map((name) => [name, formulas.flag(name)]))),
);
export const FLAG_ROUTINES = [...ONE_FLAG.values(), ALL_FLAGS];

/** One flag, as 0 or 1. */
export function flag(b: Builder, name: FlagName): Value {
  const [kind, x, y] = [b.get(FLAGS_KIND), b.get(FLAGS_A), b.get(FLAGS_B)];
  if (kind.isConstant) return new FlagFormulas(b, kind, x, y).flag(name);
  return b.invoke(ONE_FLAG.get(name)!, kind, x, y);
}

/** The arithmetic flags, as an i32 laid out as RFLAGS. */
export function allFlags(b: Builder): Value {
  return b.invoke(ALL_FLAGS, b.get(FLAGS_KIND), b.get(FLAGS_A), b.get(FLAGS_B));
}
