import {
  add,
  divide,
  multiply,
  roundToIntegral,
  squareRoot,
  subtract,
  toInteger,
} from '../../float/arithmetic';
import {
  DOUBLE,
  EXTENDED,
  type FloatContext,
  FloatFlag,
  type Real,
  SINGLE,
  fromInteger,
  pack,
  unpack,
} from '../../float/format';
import type { Builder, Helper } from '../../ir/builder';
import type { Value } from '../../ir/value';
import { condition } from '../conditions';
import { Flag, setAllFlags } from '../flags';
import { type Lifter, type Lifters, type Operands, aliases } from '../lifter';
import { CONSTANTS, changeSign, examine, extract, remainder, scale } from './operations';
import { ALL_CODES, type X87, onX87 } from './unit';

/** The x87 runs in software: its lifters move data to and from memory, and call a helper. */

/** The last operand of an instruction: st(`index`), or `bits` bits of memory that held `data`. */
interface Source {
  readonly index: number;
  readonly bits: number;
  readonly data: bigint;
}

/** `target` is the number of the destination register. */
type Action = (unit: X87, source: Source, target: number) => bigint | void;
type Arithmetic = (a: Real, b: Real, context: FloatContext) => Real;

const IN_REGISTER = 0;

function helperFor(action: Action): Helper {
  return onX87((unit, data, bits, index, target) => {
    unit.roundedUp = false;
    return action(unit, { data, bits: Number(bits), index: Number(index) }, Number(target));
  });
}

function loadOperand(b: Builder, x: Operands, position: number): Value {
  if (x.all[position].bits < 80) return x.read(position);
  const address = x.address(position);
  const low = b.withLane('i64x2', 0, 0, b.load('i64', address));
  return b.withLane('i16x8', low, 4, b.load('i32', b.add(address, 8), 2));
}

/** Calls the helper. Without operands, the source is st1. */
function invoke(b: Builder, x: Operands, helper: Helper, reads: boolean): Value {
  const [first] = x.all;
  const last = x.all.at(-1);
  const target = x.all.length > 1 && first.kind === 'st' ? first.index : 0;
  if (last?.kind !== 'memory') {
    return b.call(helper, 0, IN_REGISTER, last?.kind === 'st' ? last.index : 1, target);
  }
  return b.call(helper, reads ? loadOperand(b, x, x.all.length - 1) : 0, last.bits, 0, target);
}

function lifter(action: Action): Lifter {
  const helper = helperFor(action);
  return (b, x) => invoke(b, x, helper, true);
}

function floatOf(unit: X87, { index, bits, data }: Source): Real {
  return bits === IN_REGISTER ? unit.value(index) : unpack(bits === 32 ? SINGLE : DOUBLE, data);
}

function integerOf(_: X87, { bits, data }: Source): Real {
  return fromInteger(BigInt.asIntN(bits, data));
}

function popTimes(unit: X87, count: number): void {
  for (let popped = 0; popped < count; popped++) unit.pop();
}

/** The plain, popping and integer forms of an arithmetic instruction. */
function arithmetic(stem: string, operation: Arithmetic): Lifters {
  const form = (read: typeof floatOf, pops: number): Lifter =>
    lifter((unit, source, target) => {
      const [a, b] = [unit.value(target), read(unit, source)];
      const result = unit.calculate([a, b], (context) => operation(a, b, context));
      unit.set(target, unit.encode(result, unit.precision));
      popTimes(unit, pops);
    });
  return {
    [`F${stem}`]: form(floatOf, 0),
    [`F${stem}p`]: form(floatOf, 1),
    [`Fi${stem}`]: form(integerOf, 0),
  };
}

function compareIntoCodes(read: typeof floatOf, signalsOnQuiet: boolean, pops: number): Lifter {
  return lifter((unit, source) => {
    unit.setCodes(ALL_CODES, unit.order(unit.value(0), read(unit, source), signalsOnQuiet));
    popTimes(unit, pops);
  });
}

function compareIntoFlags(signalsOnQuiet: boolean, pops: number): Lifter {
  const helper = helperFor((unit, { index }) => {
    const codes = unit.order(unit.value(0), unit.value(index), signalsOnQuiet);
    popTimes(unit, pops);
    return BigInt((codes >> 8) & (Flag.ZF | Flag.PF | Flag.CF));
  });
  return (b, x) => setAllFlags(b, b.lane('i32x4', invoke(b, x, helper, true), 0));
}

const load: Action = (unit, source) => {
  if (source.bits === IN_REGISTER) return unit.push(unit.get(source.index));
  if (source.bits === 80 || unit.isFull) return unit.push(source.data);
  const value = floatOf(unit, source);
  unit.push(unit.encode(unit.calculate([value], () => value)));
};

const storeFloat: Action = (unit, { index, bits }) => {
  if (bits === IN_REGISTER) return unit.set(index, unit.get(0));
  if (bits === 80) return unit.get(0);
  const value = unit.value(0);
  const result = value.kind === 'nan' ? unit.calculate([value], () => value) : value;
  return pack(bits === 32 ? SINGLE : DOUBLE, result, unit);
};

function storeInteger(truncates: boolean): Action {
  return (unit, { bits }) => {
    const least = -(1n << BigInt(bits - 1));
    const context: FloatContext = { rounding: truncates ? 'zero' : unit.rounding, flags: 0 };
    const integer = toInteger(unit.value(0), least, -least - 1n, context);
    unit.flags = context.flags;
    unit.roundedUp = context.flags === FloatFlag.INEXACT && context.roundedUp === true;
    return BigInt.asUintN(bits, integer ?? least);
  };
}

const STATUS_LANE = 3;

const finishStore = onX87((unit, status, pops) => {
  unit.status = Number(status);
  popTimes(unit, Number(pops));
});

/** The store can fault, so the new status word is held back beside the data until it is done. */
function store(action: Action, pops: number): Lifter {
  const prepare = onX87((unit, _, bits, index) => {
    const before = unit.status;
    unit.roundedUp = false;
    const data = action(unit, { data: 0n, bits: Number(bits), index: Number(index) }, 0) ?? 0n;
    const status = BigInt(unit.status) << BigInt(32 * STATUS_LANE);
    unit.status = before;
    return status | data;
  });
  return (b, x) => {
    const prepared = invoke(b, x, prepare, false);
    if (x.isMemory(0)) {
      if (x.bits === 80) b.store(b.add(x.address(0), 8), b.lane('i16x8', prepared, 4), 2);
      b.store(x.address(0), b.lane('i64x2', prepared, 0), Math.min(x.bits / 8, 8));
    }
    b.call(finishStore, b.lane('i32x4', prepared, STATUS_LANE), pops);
  };
}

const moveIf = onX87((unit, index, holds) => {
  const underflows = unit.isEmpty(0) || unit.isEmpty(Number(index));
  if (underflows) unit.roundedUp = false;
  const source = unit.isEmpty(0) ? 0 : holds || underflows ? Number(index) : 0;
  unit.set(0, unit.get(source));
});

function conditionalMoves(suffix: string, test: 'b' | 'e' | 'be' | 'p'): Lifters {
  const form =
    (expected: number): Lifter =>
    (b, x) =>
      b.call(moveIf, (x.all[1] as { index: number }).index, b.eq(condition(b, test), expected));
  return { [`Fcmov${suffix}`]: form(1), [`Fcmovn${suffix}`]: form(0) };
}

const constants = Object.entries(CONSTANTS).map(([mnemonic, value]) => [
  mnemonic,
  lifter((unit) => unit.push(pack(EXTENDED, value, { rounding: unit.rounding, flags: 0 }))),
]);

export const x87Lifters: Lifters = {
  ...arithmetic('add', add),
  ...arithmetic('mul', multiply),
  ...arithmetic('sub', subtract),
  ...arithmetic('div', divide),
  ...arithmetic('subr', (a, b, context) => subtract(b, a, context)),
  ...arithmetic('divr', (a, b, context) => divide(b, a, context)),
  Fsqrt: lifter((unit) => {
    const value = unit.value(0);
    const root = unit.calculate([value], (context) => squareRoot(value, context));
    unit.set(0, unit.encode(root, unit.precision));
  }),
  Frndint: lifter((unit) => {
    const value = unit.value(0);
    const whole = unit.calculate([value], (context) => roundToIntegral(value, context));
    unit.set(0, pack(EXTENDED, whole, { rounding: 'nearest', flags: 0 }));
  }),
  Fscale: lifter((unit) => {
    const [a, b] = [unit.value(0), unit.value(1)];
    unit.set(0, unit.encode(unit.calculate([a, b], (context) => scale(a, b, context))));
  }),
  Fprem: lifter((unit) => remainder(unit, 'zero')),
  Fprem1: lifter((unit) => remainder(unit, 'nearest')),
  Fxtract: lifter(extract),
  Fchs: lifter((unit) => changeSign(unit, true)),
  Fabs: lifter((unit) => changeSign(unit, false)),

  Fcom: compareIntoCodes(floatOf, true, 0),
  Fcomp: compareIntoCodes(floatOf, true, 1),
  Fcompp: compareIntoCodes(floatOf, true, 2),
  Fucom: compareIntoCodes(floatOf, false, 0),
  Fucomp: compareIntoCodes(floatOf, false, 1),
  Fucompp: compareIntoCodes(floatOf, false, 2),
  Ficom: compareIntoCodes(integerOf, true, 0),
  Ficomp: compareIntoCodes(integerOf, true, 1),
  Ftst: compareIntoCodes(() => CONSTANTS.Fldz, true, 0),
  Fcomi: compareIntoFlags(true, 0),
  Fcomip: compareIntoFlags(true, 1),
  Fucomi: compareIntoFlags(false, 0),
  Fucomip: compareIntoFlags(false, 1),
  Fxam: lifter(examine),

  ...Object.fromEntries(constants),
  Fld: lifter(load),
  Fild: lifter((unit, source) => unit.push(unit.encode(integerOf(unit, source)))),
  Fst: store(storeFloat, 0),
  Fstp: store(storeFloat, 1),
  Fist: store(storeInteger(false), 0),
  Fistp: store(storeInteger(false), 1),
  Fisttp: store(storeInteger(true), 1),
  Fxch: lifter((unit, { index }) => {
    const [top, other] = [unit.get(0), unit.get(index)];
    unit.set(0, other);
    unit.set(index, top);
  }),
  ...conditionalMoves('b', 'b'),
  ...conditionalMoves('e', 'e'),
  ...conditionalMoves('be', 'be'),
  ...conditionalMoves('u', 'p'),
  Ffree: lifter((unit, { index }) => unit.free(index)),
  Ffreep: lifter((unit, { index }) => {
    unit.free(index);
    unit.pop();
  }),
  Fincstp: lifter((unit) => unit.rotate(1)),
  Fdecstp: lifter((unit) => unit.rotate(-1)),
  ...aliases('Fnop Fneni Fndisi Fnsetpm', () => {}),
};
