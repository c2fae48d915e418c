import type { Shape } from '../../ir/operations';
import { type Lifter, type Lifters, aliases } from '../lifter';

const UNALIGNED = { aligned: false };

const aligned: Lifter = (_, x) => x.setVector(0, x.vector(1));
const unaligned: Lifter = (_, x) => x.setVector(0, x.vector(1, UNALIGNED), UNALIGNED);

/** `movd` and `movq`, which clear the rest of an XMM destination. */
const moveInteger: Lifter = (b, x) => {
  const fromVector = x.all[1].kind === 'xmm';
  const value = fromVector ? b.lane('i64x2', x.vector(1), 0) : b.toI64(x.read(1));
  if (x.all[0].kind === 'xmm') x.setVector(0, b.withLane('i64x2', 0, 0, value));
  else x.write(0, value);
};

/** `movss` and `movsd`, which clear the rest only when they load. */
function moveScalar(shape: 'f32x4' | 'f64x2'): Lifter {
  return (b, x) => {
    const value = x.scalar(1, shape);
    if (x.isMemory(0)) b.store(x.address(0), value);
    else x.setVector(0, b.withLane(shape, x.isMemory(1) ? 0 : x.vector(0), 0, value));
  };
}

function moveHalf(half: number): Lifter {
  return (b, x) => {
    if (x.isMemory(0)) x.write(0, b.lane('i64x2', x.vector(1), half));
    else x.setLane('i64x2', half, x.read(1));
  };
}

function extract(shape: Shape, lanes: number): Lifter {
  return (b, x) => x.write(0, b.lane(shape, x.vector(1), x.immediate(2) % lanes));
}

function insert(shape: Shape, lanes: number): Lifter {
  return (b, x) =>
    x.setLane(shape, x.immediate(2) % lanes, lanes === 2 ? x.read(1) : b.toI32(x.read(1)));
}

function signBits(shape: Shape): Lifter {
  return (b, x) => x.write(0, b.op(`${shape}.bitmask`, x.vector(1)));
}

const insertSingle: Lifter = (b, x) => {
  const control = x.immediate(2);
  const value = b.lane('i32x4', x.vector(1), x.isMemory(1) ? 0 : control >> 6);
  const merged = b.withLane('i32x4', x.vector(0), (control >> 4) & 3, value);
  const lanes = [0, 1, 2, 3].map((lane) => ((control >> lane) & 1 ? 4 : lane));
  x.setVector(0, b.shuffle(merged, 0, lanes));
};

/** All sixteen bytes are read and written back, so all must be accessible. */
const maskedStore: Lifter = (b, x) => {
  const chosen = b.op('i8x16.lt_s', x.vector(2), 0);
  const merged = b.op('v128.bitselect', x.vector(1), x.vector(0, UNALIGNED), chosen);
  x.setVector(0, merged, UNALIGNED);
};

export const vectorMoveLifters: Lifters = {
  ...aliases('Movaps Movapd Movdqa Movntps Movntpd Movntdq Movntdqa', aligned),
  ...aliases('Movups Movupd Movdqu Lddqu', unaligned),
  ...aliases('Movd Movq', moveInteger),
  ...aliases('Movlps Movlpd', moveHalf(0)),
  ...aliases('Movhps Movhpd', moveHalf(1)),
  ...aliases('Pextrd Extractps', extract('i32x4', 4)),
  Movss: moveScalar('f32x4'),
  Movsd: moveScalar('f64x2'),
  Pextrb: extract('i8x16', 16),
  Pextrw: extract('i16x8', 8),
  Pextrq: extract('i64x2', 2),
  Pinsrb: insert('i8x16', 16),
  Pinsrw: insert('i16x8', 8),
  Pinsrd: insert('i32x4', 4),
  Pinsrq: insert('i64x2', 2),
  Insertps: insertSingle,
  Pmovmskb: signBits('i8x16'),
  Movmskps: signBits('i32x4'),
  Movmskpd: signBits('i64x2'),
  Maskmovdqu: maskedStore,
};
