import { DOUBLE, type FloatFormat, SINGLE } from '../../float/format';
import type { Builder, Helper } from '../../ir/builder';
import { type Type, type Value, mask } from '../../ir/value';
import { DOUBLE_LIMIT, SINGLE_LIMIT } from '../state';
import { underMxcsr } from './mxcsr';
import type { LaneOperation } from './software';

/** One of the four forms of a floating-point instruction. */
export interface Form {
  readonly format: FloatFormat;
  readonly shape: 'f32x4' | 'f64x2';
  readonly packed: boolean;
  /** What WebAssembly calls the operations of this form, before the dot. */
  readonly prefix: string;
  readonly type: Type;
  readonly lanes: number;
}

export const FORMS = {
  ss: { format: SINGLE, shape: 'f32x4', packed: false, prefix: 'f32', type: 'f32', lanes: 1 },
  sd: { format: DOUBLE, shape: 'f64x2', packed: false, prefix: 'f64', type: 'f64', lanes: 1 },
  ps: { format: SINGLE, shape: 'f32x4', packed: true, prefix: 'f32x4', type: 'v128', lanes: 4 },
  pd: { format: DOUBLE, shape: 'f64x2', packed: true, prefix: 'f64x2', type: 'v128', lanes: 2 },
} as const satisfies Record<string, Form>;

/** Whether the host's result cannot be trusted, judging by `value`: see mxcsr.ts. */
export function beyondLimit(b: Builder, form: Form, value: Value): Value {
  const limits = b.get(form.format === SINGLE ? SINGLE_LIMIT : DOUBLE_LIMIT);
  return exceeds(b, form, value, form.packed ? limits : b.lane(form.shape, limits, 0));
}

/** Whether any lane is a NaN or has a magnitude above `limit`. */
export function exceeds(b: Builder, { prefix, packed }: Form, value: Value, limit: Value): Value {
  const within = b.op(`${prefix}.le`, b.op(`${prefix}.abs`, value), limit);
  return packed ? b.ne(b.op('i8x16.bitmask', within), 0xffff) : b.isZero(within);
}

export interface LaneWidths {
  readonly result?: Type;
  readonly lanes?: number;
  readonly inputBits?: number;
  readonly outputBits?: number;
}

/** A helper that applies `operation` to each lane of two operands, given an optional immediate. */
export function inSoftware(form: Form, operation: LaneOperation, widths: LaneWidths = {}): Helper {
  const { format } = form;
  const { result = form.type, lanes = form.lanes } = widths;
  const { inputBits = format.bits, outputBits = format.bits } = widths;
  return {
    result,
    run: ({ registers }, left, right, extra = 0n) =>
      underMxcsr(registers, (context) => {
        let packed = 0n;
        for (let lane = 0; lane < lanes; lane++) {
          const shift = BigInt(lane * inputBits);
          const [a, b] = [(left >> shift) & mask(inputBits), (right >> shift) & mask(inputBits)];
          packed |= operation(context, format, a, b, Number(extra)) << BigInt(lane * outputBits);
        }
        return packed;
      }),
  };
}
