import { type Value, mask } from '../../ir/value';
import { replicate } from '../operands';
import { type Attempt, FloatLanes } from './lanes';

/**
 * Fused multiply-add from ordinary operations, as WebAssembly has none and Clang emits it for every
 * `a * b + c`. The last step rounds a sum that has itself been rounded. That can go wrong only if
 * the first rounding was inexact and landed on a tie, which is rare, and is left to software.
 */
export function attemptMultiplyAdd(f: FloatLanes, addend: Value, x: Value, y: Value): Attempt {
  const { value, doubt } = (f.bits === 32 ? fuseSingles : fuseDoubles)(f, addend, x, y);
  return { value, doubt: f.b.or(doubt, f.outOfRange(value)) };
}

/** Below this, the error of a product of doubles may itself underflow. */
const LEAST_SAFE_PRODUCT = 2 ** -900;
const LEAST_NORMAL_SINGLE = 2 ** -126;
/** A double has this many more bits than a single. */
const EXTRA_BITS = 29;

/** Tests whether `sum`, the rounded sum of x and y, is inexact. */
function wasRounded(f: FloatLanes, sum: Value, x: Value, y: Value): Value {
  return f.b.or(f.op('ne', f.op('sub', sum, x), y), f.op('ne', f.op('sub', sum, y), x));
}

/** Tests whether the low `bits` bits of a double are `pattern`. */
function endsWith({ b, isVector }: FloatLanes, value: Value, bits: number, pattern: bigint): Value {
  if (!isVector) return b.eq(b.truncate(b.reinterpret(value), bits), pattern);
  const atTop = replicate(pattern << BigInt(64 - bits), 64, 128);
  return b.op('i64x2.eq', b.op('i64x2.shl', value, 64 - bits), atTop);
}

/** A product of singles is exact as a double. The result is still a double. */
function fuseWidened(wide: FloatLanes, [addend, x, y]: Value[]): Attempt {
  const { b } = wide;
  const product = wide.op('mul', x, y);
  const value = wide.op('add', product, addend);
  const tie = endsWith(wide, value, EXTRA_BITS, mask(EXTRA_BITS - 1) + 1n);
  const tiny = wide.op('lt', wide.op('abs', value), wide.constant(LEAST_NORMAL_SINGLE));
  const doubt = b.and(b.or(tie, tiny), wasRounded(wide, value, product, addend));
  return { value, doubt: wide.any(doubt) };
}

function fuseSingles({ b, count }: FloatLanes, ...operands: Value[]): Attempt {
  const wide = new FloatLanes(b, 64, Math.min(count, 2));
  const [promote, demote] =
    count === 1
      ? ['f64.promote_f32', 'f32.demote_f64']
      : ['f64x2.promote_low_f32x4', 'f32x4.demote_f64x2_zero'];
  const fuse = (singles: Value[]): Attempt => {
    const doubles = singles.map((operand) => b.op(promote, operand));
    const { value, doubt } = fuseWidened(wide, doubles);
    return { value: b.op(demote, value), doubt };
  };
  const low = fuse(operands);
  if (count === 1) return low;
  const high = count === 2 ? low : fuse(operands.map((v) => b.shuffle(v, v, [1, 1])));
  return { value: b.shuffle(low.value, high.value, [0, 2]), doubt: b.or(low.doubt, high.doubt) };
}

/** Veltkamp's split into two halves whose products are exact. */
function split(f: FloatLanes, value: Value): [high: Value, low: Value] {
  const spread = f.op('mul', value, f.constant(2 ** 27 + 1));
  const high = f.op('sub', spread, f.op('sub', spread, value));
  return [high, f.op('sub', value, high)];
}

/** What rounding took from `product`, by Dekker's method. */
function productError(f: FloatLanes, product: Value, x: Value, y: Value): Value {
  const [[xHigh, xLow], [yHigh, yLow]] = [split(f, x), split(f, y)];
  const terms = [f.op('mul', xHigh, yLow), f.op('mul', xLow, yHigh), f.op('mul', xLow, yLow)];
  const first = f.op('sub', f.op('mul', xHigh, yHigh), product);
  return terms.reduce((error, term) => f.op('add', error, term), first);
}

/** What rounding took from `sum`, by Knuth's method. */
function sumError(f: FloatLanes, sum: Value, x: Value, y: Value): Value {
  const yPart = f.op('sub', sum, x);
  return f.op('add', f.op('sub', x, f.op('sub', sum, yPart)), f.op('sub', y, yPart));
}

function fuseDoubles(f: FloatLanes, addend: Value, x: Value, y: Value): Attempt {
  const { b } = f;
  const zero = f.constant(0);
  const product = f.op('mul', x, y);
  const sum = f.op('add', product, addend);
  const errors = [productError(f, product, x, y), sumError(f, sum, product, addend)] as const;
  const error = f.op('add', ...errors);
  // Subtracting +0 keeps the sign of a zero sum, as adding it would not.
  const value = f.op('sub', sum, f.op('sub', zero, error));

  // An error that makes a tie has at most three significant bits. So has one that overflowed.
  const mayTie = b.and(endsWith(f, error, 48, 0n), wasRounded(f, error, ...errors));
  const small = f.op('lt', f.op('abs', product), f.constant(LEAST_SAFE_PRODUCT));
  const underflows = b.and(small, b.and(f.op('ne', x, zero), f.op('ne', y, zero)));
  return { value, doubt: f.any(b.or(mayTie, underflows)) };
}
