import { DOUBLE, SINGLE, fromInteger, pack } from '../../float/format';
import type { Builder, Helper } from '../../ir/builder';
import type { Value } from '../../ir/value';
import { type Lifter, type Lifters, typeFor } from '../lifter';
import { FORMS, type Form, beyondLimit, exceeds, inSoftware } from './guard';
import { fromSigned, toSigned, unary } from './software';

const { ss, sd, ps, pd } = FORMS;

function bySize(make: (bits: number) => Helper): Record<number, Helper> {
  return { 32: make(32), 64: make(64) };
}

/** Whether a float may not fit in a signed integer of `bits` bits, or needs software anyway. */
function mayNotFit(b: Builder, form: Form, value: Value, bits: number): Value {
  const largest = fromInteger((1n << BigInt(bits - 1)) - 1n);
  const encoded = pack(form.format, largest, { rounding: 'zero', flags: 0 });
  const bound = b.constant(form.format === SINGLE ? 'f32' : 'f64', encoded);
  const limit = form.packed ? b.op(`${form.shape}.splat`, bound) : bound;
  return b.or(exceeds(b, form, value, limit), beyondLimit(b, form, value));
}

function scalarToInteger(form: Form, truncates: boolean): Lifter {
  const helpers = bySize((bits) =>
    inSoftware(form, toSigned(bits, truncates), { result: typeFor(bits) }),
  );
  return (b, x) => {
    const value = x.scalar(1, form.shape);
    const whole = truncates ? value : b.op(`${form.prefix}.nearest`, value);
    const result = b.op(`${typeFor(x.bits)}.trunc_sat_${form.prefix}_s`, whole);
    x.write(0, b.callIf(mayNotFit(b, form, value, x.bits), result, helpers[x.bits], 0, value));
  };
}

function scalarFromInteger(form: Form): Lifter {
  const helpers = bySize((bits) => inSoftware(form, fromSigned(bits), { inputBits: bits }));
  return (b, x) => {
    const value = x.read(1);
    const result = b.op(`${form.prefix}.convert_${value.type}_s`, value);
    const slow = beyondLimit(b, form, result);
    x.setLane(form.shape, 0, b.callIf(slow, result, helpers[value.width], 0, value));
  };
}

function scalarResize(from: Form, to: Form, operation: string): Lifter {
  const convert = unary((value) => value, to.format);
  const helper = inSoftware(from, convert, { result: to.type });
  return (b, x) => {
    const value = x.scalar(1, from.shape);
    const result = b.op(operation, value);
    x.setLane(to.shape, 0, b.callIf(beyondLimit(b, to, result), result, helper, 0, value));
  };
}

function packedToInteger(form: Form, truncates: boolean): Lifter {
  const helper = inSoftware(form, toSigned(32, truncates), { outputBits: 32 });
  const operation = form === ps ? 'i32x4.trunc_sat_f32x4_s' : 'i32x4.trunc_sat_f64x2_s_zero';
  return (b, x) => {
    const value = x.vector(1);
    const result = b.op(operation, truncates ? value : b.op(`${form.prefix}.nearest`, value));
    x.setVector(0, b.callIf(mayNotFit(b, form, value, 32), result, helper, 0, value));
  };
}

function packedToFloat(to: Form, operation: string, helper: Helper): Lifter {
  return (b, x) => {
    const value = x.vector(1);
    const result = b.op(operation, value);
    x.setVector(0, b.callIf(beyondLimit(b, to, result), result, helper, 0, value));
  };
}

const widen = inSoftware(
  ps,
  unary((value) => value, DOUBLE),
  { lanes: 2, outputBits: 64 },
);
const narrow = inSoftware(
  pd,
  unary((value) => value, SINGLE),
  { outputBits: 32 },
);
const integersToSingles = inSoftware(ps, fromSigned(32));
const integersToDoubles = inSoftware(pd, fromSigned(32), { inputBits: 32 });

export const conversionLifters: Lifters = {
  Cvtss2si: scalarToInteger(ss, false),
  Cvtsd2si: scalarToInteger(sd, false),
  Cvttss2si: scalarToInteger(ss, true),
  Cvttsd2si: scalarToInteger(sd, true),
  Cvtsi2ss: scalarFromInteger(ss),
  Cvtsi2sd: scalarFromInteger(sd),
  Cvtss2sd: scalarResize(ss, sd, 'f64.promote_f32'),
  Cvtsd2ss: scalarResize(sd, ss, 'f32.demote_f64'),
  Cvtps2dq: packedToInteger(ps, false),
  Cvtpd2dq: packedToInteger(pd, false),
  Cvttps2dq: packedToInteger(ps, true),
  Cvttpd2dq: packedToInteger(pd, true),
  Cvtdq2ps: packedToFloat(ps, 'f32x4.convert_i32x4_s', integersToSingles),
  Cvtdq2pd: packedToFloat(pd, 'f64x2.convert_low_i32x4_s', integersToDoubles),
  Cvtps2pd: packedToFloat(pd, 'f64x2.promote_low_f32x4', widen),
  Cvtpd2ps: packedToFloat(ps, 'f32x4.demote_f64x2_zero', narrow),
};
