import { add, divide, multiply, squareRoot, subtract } from '../../float/arithmetic';
import { type FloatContext, type Real, fromInteger } from '../../float/format';
import type { Builder } from '../../ir/builder';
import type { Value } from '../../ir/value';
import { Kind, setFlags } from '../flags';
import type { Lifter, Lifters, Operands } from '../lifter';
import { FORMS, type Form, beyondLimit, inSoftware } from './guard';
import * as software from './software';

/** Computes a result in some form from the two operands. */
type Compute = (b: Builder, left: Value, right: Value, immediate: number) => Value;
type Family = (form: Form) => Compute;

function read(x: Operands, position: number, form: Form): Value {
  return form.packed ? x.vector(position) : x.scalar(position, form.shape);
}

function lifter(form: Form, compute: Compute): Lifter {
  return (b, x) => {
    const immediate = x.all.length > 2 ? x.immediate(2) : 0;
    const result = compute(b, read(x, 0, form), read(x, 1, form), immediate);
    if (form.packed) x.setVector(0, result);
    else x.setLane(form.shape, 0, result);
  };
}

function forms(name: string, family: Family, suffixes = 'ss sd ps pd'): Lifters {
  const entries = suffixes.split(' ').map((suffix) => {
    const form = FORMS[suffix as keyof typeof FORMS];
    return [name + suffix, lifter(form, family(form))];
  });
  return Object.fromEntries(entries);
}

/** `host` computes it unless what `judgeBy` picks is beyond the limit. */
function guarded(
  operation: software.LaneOperation,
  host: (form: Form) => Compute,
  judgeBy: 'result' | 'operands',
): Family {
  return (form) => {
    const helper = inSoftware(form, operation);
    const compute = host(form);
    return (b, left, right, immediate) => {
      const result = compute(b, left, right, immediate);
      const witness = judgeBy === 'result' ? result : b.op(`${form.prefix}.add`, left, right);
      return b.callIf(beyondLimit(b, form, witness), result, helper, left, right, immediate);
    };
  };
}

function arithmetic(verb: string, exact: (a: Real, b: Real, c: FloatContext) => Real): Family {
  const host: Family = (form) => (b, left, right) => b.op(`${form.prefix}.${verb}`, left, right);
  return guarded(software.binary(exact), host, 'result');
}

const sum = arithmetic('add', add);
const difference = arithmetic('sub', subtract);
const product = arithmetic('mul', multiply);

const root = guarded(
  software.unary(squareRoot),
  (form) => (b, _, value) => b.op(`${form.prefix}.sqrt`, value),
  'result',
);

function extremum(wanted: -1 | 1): Family {
  const host: Family = (form) => (b, left, right) => {
    if (form.packed) return b.op(`${form.prefix}.${wanted < 0 ? 'pmin' : 'pmax'}`, right, left);
    // The vector form is one host instruction, where a scalar select would be a branch.
    const [a, c] = [right, left].map((value) => b.op(`${form.shape}.splat`, value));
    return b.lane(form.shape, b.op(`${form.shape}.${wanted < 0 ? 'pmin' : 'pmax'}`, a, c), 0);
  };
  return guarded(software.extremum(wanted), host, 'operands');
}

const comparison = guarded(
  software.predicate,
  (form) => (b, left, right, which) => {
    const [a, c] = [left, right].map((v) => (form.packed ? v : b.op(`${form.shape}.splat`, v)));
    const verb = ['eq', 'lt', 'le', undefined][which & 3];
    const holds = verb ? b.op(`${form.shape}.${verb}`, a, c) : b.constant('v128', 0);
    const result = which & 4 ? b.not(holds) : holds;
    return form.packed ? result : b.lane(form.shape, result, 0);
  },
  'operands',
);

const rounding = guarded(
  software.round,
  (form) => (b, _, value, control) => {
    const verb = ['nearest', 'floor', 'ceil', 'trunc'][control & 4 ? 0 : control & 3];
    return b.op(`${form.prefix}.${verb}`, value);
  },
  'result',
);

/** The estimates are exact here, which is within their specified error. They raise nothing. */
function estimate(of: (value: Real, context: FloatContext) => Real): Family {
  const reciprocal = software.unary((value, context) => {
    const divisor = of(value, context);
    return divisor.kind === 'nan' ? divisor : divide(fromInteger(1n), divisor, context);
  });
  const modes = { rounding: 'nearest', flushToZero: true, denormalsAreZero: true } as const;
  return (form) => {
    const helper = inSoftware(form, (_, ...rest) => reciprocal({ ...modes, flags: 0 }, ...rest));
    return (b, left, right) => b.call(helper, left, right);
  };
}

function laneNumbers({ lanes }: Form, pick: (lane: number) => number): number[] {
  return Array.from({ length: lanes }, (_, lane) => pick(lane));
}

function horizontal(family: Family): Family {
  return (form) => {
    const compute = family(form);
    const [even, odd] = [0, 1].map((first) => laneNumbers(form, (lane) => 2 * lane + first));
    return (b, left, right) =>
      compute(b, b.shuffle(left, right, even), b.shuffle(left, right, odd), 0);
  };
}

/** Keeps the lanes that have their bit set in `selector`, and clears the others. */
function keepLanes(b: Builder, form: Form, vector: Value, selector: number): Value {
  const lanes = laneNumbers(form, (lane) => ((selector >> lane) & 1 ? lane : form.lanes));
  return b.shuffle(vector, 0, lanes);
}

const alternating: Family = (form) => {
  const [plus, minus] = [sum(form), difference(form)];
  return (b, left, right) => {
    const [sums, differences] = [0b1010, 0b0101].map((selector, index) => {
      const [a, c] = [left, right].map((vector) => keepLanes(b, form, vector, selector));
      return (index === 0 ? plus : minus)(b, a, c, 0);
    });
    const lanes = laneNumbers(form, (lane) => lane + (lane & 1) * form.lanes);
    return b.shuffle(differences, sums, lanes);
  };
};

const dotProduct: Family = (form) => {
  const [times, fold] = [product(form), horizontal(sum)(form)];
  return (b, left, right, control) => {
    const [a, c] = [left, right].map((vector) => keepLanes(b, form, vector, control >> 4));
    let total = times(b, a, c, 0);
    for (let lanes = form.lanes; lanes > 1; lanes /= 2) total = fold(b, total, total, 0);
    return keepLanes(b, form, total, control);
  };
};

function compareIntoFlags(form: Form, signalsOnQuiet: number): Lifter {
  const helper = inSoftware(form, software.comparand);
  return (b, x) => {
    const [left, right] = [read(x, 0, form), read(x, 1, form)];
    const slow = beyondLimit(b, form, b.add(left, right));
    const [a, c] = [
      b.callIf(slow, left, helper, left, right, signalsOnQuiet),
      b.callIf(slow, right, helper, right, left, signalsOnQuiet),
    ].map((value) => b.reinterpret(form === FORMS.ss ? b.op('f64.promote_f32', value) : value));
    setFlags(b, Kind.FLOAT, 64, a, c);
  };
}

export const floatLifters: Lifters = {
  ...forms('Add', sum),
  ...forms('Sub', difference),
  ...forms('Mul', product),
  ...forms('Div', arithmetic('div', divide)),
  ...forms('Sqrt', root),
  ...forms('Min', extremum(-1)),
  ...forms('Max', extremum(1)),
  ...forms('Cmp', comparison),
  ...forms('Round', rounding),
  ...forms(
    'Rcp',
    estimate((value) => value),
    'ss ps',
  ),
  ...forms('Rsqrt', estimate(squareRoot), 'ss ps'),
  ...forms('Hadd', horizontal(sum), 'ps pd'),
  ...forms('Hsub', horizontal(difference), 'ps pd'),
  ...forms('Addsub', alternating, 'ps pd'),
  ...forms('Dp', dotProduct, 'ps pd'),
  Comiss: compareIntoFlags(FORMS.ss, 1),
  Comisd: compareIntoFlags(FORMS.sd, 1),
  Ucomiss: compareIntoFlags(FORMS.ss, 0),
  Ucomisd: compareIntoFlags(FORMS.sd, 0),
};
