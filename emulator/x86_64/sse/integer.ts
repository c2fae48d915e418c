import type { Builder } from '../../ir/builder';
import type { Shape } from '../../ir/operations';
import type { Value } from '../../ir/value';
import { packFlags, setAllFlags } from '../flags';
import { type Lifter, type Lifters, aliases } from '../lifter';

type Compute = (b: Builder, left: Value, right: Value) => Value;

/** Lane shapes by the letter that ends a mnemonic, from narrowest to widest. */
const SHAPES: Record<string, Shape> = { b: 'i8x16', w: 'i16x8', d: 'i32x4', q: 'i64x2' };
const LETTERS = 'bwdq';

const laneCount = (shape: Shape): number => Number(shape.split('x')[1]);

function binary(compute: Compute | string): Lifter {
  return (b, x) => {
    const [left, right] = [x.vector(0), x.vector(1)];
    x.setVector(
      0,
      typeof compute === 'string' ? b.op(compute, left, right) : compute(b, left, right),
    );
  };
}

function sized(stem: string, letters: string, make: (shape: Shape) => Lifter): Lifters {
  return Object.fromEntries([...letters].map((letter) => [stem + letter, make(SHAPES[letter])]));
}

function lanewise(stem: string, letters: string, verb: string): Lifters {
  return sized(stem, letters, (shape) => binary(`${shape}.${verb}`));
}

/** Every other lane of two vectors, starting at `first`. */
function alternate(b: Builder, shape: Shape, left: Value, right: Value, first: number): Value {
  const lanes = Array.from({ length: laneCount(shape) }, (_, lane) => 2 * lane + first);
  return b.shuffle(left, right, lanes);
}

function horizontal(stem: string, letters: string, verb: string): Lifters {
  return sized(stem, letters, (shape) =>
    binary((b, left, right) => {
      const [even, odd] = [0, 1].map((first) => alternate(b, shape, left, right, first));
      return b.op(`${shape}.${verb}`, even, odd);
    }),
  );
}

/** A count of the lane's width or more shifts everything out. */
function shifts(stem: string, letters: string, verb: string): Lifters {
  return sized(stem, letters, (shape) => (b, x) => {
    const bits = 128 / laneCount(shape);
    const immediate = x.all[1].kind === 'immediate';
    const count = immediate ? b.toI64(x.read(1)) : b.lane('i64x2', x.vector(1), 0);
    const inRange = b.ltU(count, bits);
    const shifted = b.op(
      `${shape}.${verb}`,
      x.vector(0),
      b.select(inRange, b.toI32(count), bits - 1),
    );
    x.setVector(0, verb === 'shr_s' ? shifted : b.select(inRange, shifted, 0));
  });
}

function extensions(stem: string, sign: 's' | 'u'): Lifters {
  const entries = ['bw', 'bd', 'bq', 'wd', 'wq', 'dq'].map(([from, to]): [string, Lifter] => [
    stem + from + to,
    (b, x) => {
      let vector = x.vector(1);
      for (let size = LETTERS.indexOf(from); size < LETTERS.indexOf(to); size++) {
        const [narrow, wide] = [SHAPES[LETTERS[size]], SHAPES[LETTERS[size + 1]]];
        vector = b.op(`${wide}.extend_low_${narrow}_${sign}`, vector);
      }
      x.setVector(0, vector);
    },
  ]);
  return Object.fromEntries(entries);
}

/** The 32-bit products of the low and of the high four words. */
function wordProducts(b: Builder, left: Value, right: Value, sign: 's' | 'u'): Value[] {
  return ['low', 'high'].map((half) => b.op(`i32x4.extmul_${half}_i16x8_${sign}`, left, right));
}

function multiplyHigh(sign: 's' | 'u'): Compute {
  return (b, left, right) => {
    const [low, high] = wordProducts(b, left, right, sign);
    return alternate(b, 'i16x8', low, high, 1);
  };
}

const multiplyHighRounded: Compute = (b, left, right) => {
  const [low, high] = wordProducts(b, left, right, 's').map((products) =>
    b.op('i32x4.shr_s', b.op('i32x4.add', products, b.op('i32x4.splat', 0x4000)), 15),
  );
  return alternate(b, 'i16x8', low, high, 0);
};

function multiplyEven(sign: 's' | 'u'): Compute {
  return (b, left, right) => {
    const [x, y] = [left, right].map((vector) => b.shuffle(vector, vector, [0, 2, 0, 2]));
    return b.op(`i64x2.extmul_low_i32x4_${sign}`, x, y);
  };
}

/** Unsigned bytes times signed bytes, summed in pairs. */
const multiplyAddBytes: Compute = (b, left, right) => {
  const [even, odd] = [8, 0].map((shift) => {
    const unsigned = b.op('i16x8.shr_u', b.op('i16x8.shl', left, shift), 8);
    return b.op('i16x8.mul', unsigned, b.op('i16x8.shr_s', b.op('i16x8.shl', right, shift), 8));
  });
  return b.op('i16x8.add_sat_s', even, odd);
};

const absoluteDifference: Compute = (b, left, right) =>
  b.or(b.op('i8x16.sub_sat_u', left, right), b.op('i8x16.sub_sat_u', right, left));

const sumOfDifferences: Compute = (b, left, right) => {
  const words = b.op('i16x8.extadd_pairwise_i8x16_u', absoluteDifference(b, left, right));
  const doubles = b.op('i32x4.extadd_pairwise_i16x8_u', words);
  return b.op('i64x2.shr_u', b.op('i64x2.add', doubles, b.op('i64x2.shl', doubles, 32)), 32);
};

const slidingDifferences: Lifter = (b, x) => {
  const [left, right, control] = [x.vector(0), x.vector(1), x.immediate(2)];
  const terms = [0, 1, 2, 3].map((byte) => {
    const window = Array.from({ length: 16 }, (_, lane) => (control & 4) + byte + lane);
    const reference = b.op('i8x16.splat', b.lane('i8x16', right, 4 * (control & 3) + byte));
    const differences = absoluteDifference(b, b.shuffle(left, left, window), reference);
    return b.op('i16x8.extend_low_i8x16_u', differences);
  });
  x.setVector(
    0,
    terms.reduce((sum, term) => b.op('i16x8.add', sum, term)),
  );
};

const minimumPosition: Compute = (b, _, source) => {
  const keys = Array.from({ length: 8 }, (_, lane) =>
    b.or(b.shl(b.lane('i16x8', source, lane), 16), lane),
  );
  const least = keys.reduce((best, key) => b.select(b.ltU(key, best), key, best));
  return b.withLane('i32x4', 0, 0, b.op('i32.rotl', least, 16));
};

function applySign(shape: Shape): Lifter {
  return binary((b, value, sign) => {
    const negative = b.op(`${shape}.lt_s`, sign, 0);
    const signed = b.op('v128.bitselect', b.op(`${shape}.neg`, value), value, negative);
    return b.op('v128.andnot', signed, b.op(`${shape}.eq`, sign, 0));
  });
}

const test: Lifter = (b, x) => {
  const [left, right] = [x.vector(0), x.vector(1)];
  const none = (vector: Value): Value => b.isZero(b.op('v128.any_true', vector));
  const flags = { ZF: none(b.and(left, right)), CF: none(b.op('v128.andnot', right, left)) };
  setAllFlags(b, packFlags(b, flags));
};

export const packedIntegerLifters: Lifters = {
  ...aliases('Pand Andps Andpd', binary('v128.and')),
  ...aliases('Por Orps Orpd', binary('v128.or')),
  ...aliases('Pxor Xorps Xorpd', binary('v128.xor')),
  ...aliases(
    'Pandn Andnps Andnpd',
    binary((b, left, right) => b.op('v128.andnot', right, left)),
  ),
  ...lanewise('Padd', 'bwdq', 'add'),
  ...lanewise('Psub', 'bwdq', 'sub'),
  ...lanewise('Padds', 'bw', 'add_sat_s'),
  ...lanewise('Paddus', 'bw', 'add_sat_u'),
  ...lanewise('Psubs', 'bw', 'sub_sat_s'),
  ...lanewise('Psubus', 'bw', 'sub_sat_u'),
  ...lanewise('Pmull', 'wd', 'mul'),
  ...lanewise('Pavg', 'bw', 'avgr_u'),
  ...lanewise('Pmins', 'bwd', 'min_s'),
  ...lanewise('Pminu', 'bwd', 'min_u'),
  ...lanewise('Pmaxs', 'bwd', 'max_s'),
  ...lanewise('Pmaxu', 'bwd', 'max_u'),
  ...lanewise('Pcmpeq', 'bwdq', 'eq'),
  ...lanewise('Pcmpgt', 'bwdq', 'gt_s'),
  ...horizontal('Phadd', 'wd', 'add'),
  ...horizontal('Phsub', 'wd', 'sub'),
  ...horizontal('Phadds', 'w', 'add_sat_s'),
  ...horizontal('Phsubs', 'w', 'sub_sat_s'),
  ...shifts('Psll', 'wdq', 'shl'),
  ...shifts('Psrl', 'wdq', 'shr_u'),
  ...shifts('Psra', 'wd', 'shr_s'),
  ...extensions('Pmovsx', 's'),
  ...extensions('Pmovzx', 'u'),
  ...sized('Pabs', 'bwd', (shape) => binary((b, _, source) => b.op(`${shape}.abs`, source))),
  ...sized('Psign', 'bwd', applySign),
  Packsswb: binary('i8x16.narrow_i16x8_s'),
  Packuswb: binary('i8x16.narrow_i16x8_u'),
  Packssdw: binary('i16x8.narrow_i32x4_s'),
  Packusdw: binary('i16x8.narrow_i32x4_u'),
  Pmulhw: binary(multiplyHigh('s')),
  Pmulhuw: binary(multiplyHigh('u')),
  Pmulhrsw: binary(multiplyHighRounded),
  Pmuldq: binary(multiplyEven('s')),
  Pmuludq: binary(multiplyEven('u')),
  Pmaddwd: binary('i32x4.dot_i16x8_s'),
  Pmaddubsw: binary(multiplyAddBytes),
  Psadbw: binary(sumOfDifferences),
  Mpsadbw: slidingDifferences,
  Phminposuw: binary(minimumPosition),
  Ptest: test,
};
