import type { Builder } from '../../ir/builder';
import type { Value } from '../../ir/value';
import { Kind, flag, setFlags, setLogicFlags, setResultFlags } from '../flags';
import type { Lifter, Lifters, Operands } from '../lifter';

/** Sets the flags and returns the result. */
type Arithmetic = (b: Builder, bits: number, left: Value, right: Value) => Value;

export const add: Arithmetic = (b, bits, left, right) => {
  setFlags(b, Kind.ADD, bits, left, right);
  return b.add(left, right);
};

export const subtract: Arithmetic = (b, bits, left, right) => {
  setFlags(b, Kind.SUBTRACT, bits, left, right);
  return b.sub(left, right);
};

function logical(verb: 'and' | 'or' | 'xor'): Arithmetic {
  return (b, bits, left, right) => {
    const result = b[verb](left, right);
    setLogicFlags(b, bits, result);
    return result;
  };
}

function withCarry(verb: 'add' | 'sub'): Arithmetic {
  return (b, bits, left, right) => {
    const carry = b.toType(flag(b, 'CF'), left.type);
    const result = b.truncate(b[verb](b[verb](left, right), carry), bits);
    // A subtraction borrows wherever result + right carries.
    const [term, sum] = verb === 'add' ? [left, result] : [result, left];
    const carriesIn = b.xor(b.xor(left, right), result);
    const carriesOut = b.or(b.and(term, right), b.and(b.or(term, right), b.not(sum)));
    setResultFlags(b, bits, result, {
      CF: b.bit(carriesOut, bits - 1),
      OF: b.bit(b.xor(carriesIn, carriesOut), bits - 1),
      AF: b.bit(carriesIn, 4),
    });
    return result;
  };
}

function binary(operation: Arithmetic): Lifter {
  return (b, x) => x.write(0, operation(b, x.bits, x.read(0), x.read(1)));
}

function flagsOnly(operation: Arithmetic): Lifter {
  return (b, x) => operation(b, x.bits, x.read(0), x.read(1));
}

/** `inc` and `dec`, which keep the carry flag. */
function count(b: Builder, x: Operands, step: 1 | -1): void {
  const before = x.read(0);
  const result = b.truncate(b.add(before, step), x.bits);
  const larger = step === 1 ? result : before;
  setResultFlags(b, x.bits, result, {
    CF: flag(b, 'CF'),
    OF: b.eq(larger, 1n << BigInt(x.bits - 1)),
    AF: b.isZero(b.and(larger, 0xf)),
  });
  x.write(0, result);
}

export const arithmeticLifters: Lifters = {
  Add: binary(add),
  Sub: binary(subtract),
  Adc: binary(withCarry('add')),
  Sbb: binary(withCarry('sub')),
  And: binary(logical('and')),
  Or: binary(logical('or')),
  Xor: binary(logical('xor')),
  Cmp: flagsOnly(subtract),
  Test: flagsOnly(logical('and')),
  Inc: (b, x) => count(b, x, 1),
  Dec: (b, x) => count(b, x, -1),
  Not: (b, x) => x.write(0, b.not(x.read(0))),
  Neg(b, x) {
    const value = x.read(0);
    x.write(0, subtract(b, x.bits, b.constant(value.type, 0), value));
  },
};
