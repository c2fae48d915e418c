import type { Builder } from '../ir/builder';
import type { Value } from '../ir/value';
import { Kind, SIZE_MASK, flag } from './flags';
import { type Lifter, type Lifters, type Operands, typeFor } from './lifter';
import { FLAGS_A, FLAGS_B, FLAGS_KIND } from './state';

type Test = 'o' | 'b' | 'e' | 'be' | 's' | 'p' | 'l' | 'le';

/** The suffix of each test's negation. */
const NEGATIONS: Record<Test, string> = {
  o: 'no',
  b: 'ae',
  e: 'ne',
  be: 'a',
  s: 'ns',
  p: 'np',
  l: 'ge',
  le: 'g',
};

const FROM_FLAGS: Record<Test, (b: Builder) => Value> = {
  o: (b) => flag(b, 'OF'),
  b: (b) => flag(b, 'CF'),
  e: (b) => flag(b, 'ZF'),
  be: (b) => b.or(flag(b, 'CF'), flag(b, 'ZF')),
  s: (b) => flag(b, 'SF'),
  p: (b) => flag(b, 'PF'),
  l: (b) => b.xor(flag(b, 'SF'), flag(b, 'OF')),
  le: (b) => b.or(FROM_FLAGS.l(b), flag(b, 'ZF')),
};

/** 1 if the test holds, and else 0. */
export function condition(b: Builder, test: Test): Value {
  return fused(b, test) ?? FROM_FLAGS[test](b);
}

/** After a comparison that is known, a test is one comparison of its operands. */
function fused(b: Builder, test: Test): Value | undefined {
  const kind = b.get(FLAGS_KIND);
  if (!kind.isConstant) return undefined;
  const family = Number(kind.bits) & ~SIZE_MASK;
  const bits = 64 - (Number(kind.bits) & SIZE_MASK);
  const [x, y] = [FLAGS_A, FLAGS_B].map((slot) => b.toType(b.get(slot), typeFor(bits)));
  if (family === Kind.FLOAT && test === 'be') {
    return b.isZero(b.op('f64.gt', b.reinterpret(x), b.reinterpret(y)));
  }
  if (family !== Kind.SUBTRACT) return undefined;
  if (test === 'e') return b.eq(x, y);
  if (test === 'b') return b.ltU(x, y);
  if (test === 'be') return b.leU(x, y);
  if (test === 'l') return b.ltS(b.signExtend(x, bits), b.signExtend(y, bits));
  if (test === 'le') return b.leS(b.signExtend(x, bits), b.signExtend(y, bits));
  return undefined;
}

/** The sixteen lifters of a family such as `J`, `Set` or `Cmov`. */
export function forEachCondition(
  prefix: string,
  lift: (b: Builder, x: Operands, holds: Value) => void,
): Lifters {
  const lifters: Record<string, Lifter> = {};
  for (const test of Object.keys(NEGATIONS) as Test[]) {
    lifters[prefix + test] = (b, x) => lift(b, x, condition(b, test));
    lifters[prefix + NEGATIONS[test]] = (b, x) => lift(b, x, b.isZero(condition(b, test)));
  }
  return lifters;
}
