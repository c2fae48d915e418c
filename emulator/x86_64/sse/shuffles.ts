import type { Shape } from '../../ir/operations';
import { type Lifter, type Lifters, aliases } from '../lifter';
import { XMM } from '../state';

/** Says where a lane comes from: lanes of the destination are numbered first, then the source's. */
type Pick = (lane: number, control: number) => number;

function picks(lanes: number, pick: Pick, control = 0): number[] {
  return Array.from({ length: lanes }, (_, lane) => pick(lane, control));
}

function shuffle(lanes: number, pick: Pick): Lifter {
  return (b, x) => {
    const control = x.all.length > 2 ? x.immediate(2) : 0;
    x.setVector(0, b.shuffle(x.vector(0), x.vector(1), picks(lanes, pick, control)));
  };
}

/** A shuffle of the source alone, whose lanes are numbered from zero. */
function permute(lanes: number, pick: Pick): Lifter {
  return (b, x) => {
    const [source, control] = [x.vector(1), x.all.length > 2 ? x.immediate(2) : 0];
    x.setVector(0, b.shuffle(source, source, picks(lanes, pick, control)));
  };
}

function interleave(lanes: number, half: 0 | 1): Lifter {
  return shuffle(lanes, (lane) => (lane & 1) * lanes + (lane >> 1) + (half * lanes) / 2);
}

function blend(lanes: number): Lifter {
  return shuffle(lanes, (lane, control) => lane + ((control >> lane) & 1) * lanes);
}

/** The sign bits of xmm0 choose. */
function variableBlend(shape: Shape): Lifter {
  return (b, x) => {
    const chosen = b.op(`${shape}.lt_s`, b.get(XMM[0]), 0);
    x.setVector(0, b.op('v128.bitselect', x.vector(1), x.vector(0), chosen));
  };
}

function shiftBytes(direction: 1 | -1): Lifter {
  return (b, x) => {
    const sources = picks(16, (lane) => lane + direction * x.immediate(1));
    const lanes = sources.map((source) => (source >= 0 && source < 16 ? source : 16));
    x.setVector(0, b.shuffle(x.vector(0), 0, lanes));
  };
}

const alignRight: Lifter = (b, x) => {
  const count = Math.min(x.immediate(2), 32);
  const parts = [x.vector(1), x.vector(0), 0, 0];
  const lanes = picks(16, (lane) => lane + (count % 16));
  x.setVector(0, b.shuffle(parts[count >> 4], parts[(count >> 4) + 1], lanes));
};

const SIGN_AND_INDEX = 0x8f8f8f8f_8f8f8f8f_8f8f8f8f_8f8f8f8fn;
const field = (control: number, lane: number): number => (control >> (2 * (lane & 3))) & 3;

export const shuffleLifters: Lifters = {
  Punpcklbw: interleave(16, 0),
  Punpckhbw: interleave(16, 1),
  Punpcklwd: interleave(8, 0),
  Punpckhwd: interleave(8, 1),
  ...aliases('Punpckldq Unpcklps', interleave(4, 0)),
  ...aliases('Punpckhdq Unpckhps', interleave(4, 1)),
  ...aliases('Punpcklqdq Unpcklpd Movlhps', interleave(2, 0)),
  ...aliases('Punpckhqdq Unpckhpd', interleave(2, 1)),
  Movhlps: shuffle(2, (lane) => (lane === 0 ? 3 : 1)),
  Shufps: shuffle(4, (lane, control) => field(control, lane) + (lane < 2 ? 0 : 4)),
  Shufpd: shuffle(2, (lane, control) => ((control >> lane) & 1) + 2 * lane),
  Pshufd: permute(4, (lane, control) => field(control, lane)),
  Pshuflw: permute(8, (lane, control) => (lane < 4 ? field(control, lane) : lane)),
  Pshufhw: permute(8, (lane, control) => (lane < 4 ? lane : 4 + field(control, lane))),
  Movddup: permute(2, () => 0),
  Movsldup: permute(4, (lane) => lane & ~1),
  Movshdup: permute(4, (lane) => lane | 1),
  Pshufb: (b, x) =>
    x.setVector(0, b.op('i8x16.swizzle', x.vector(0), b.and(x.vector(1), SIGN_AND_INDEX))),
  Palignr: alignRight,
  Psrldq: shiftBytes(1),
  Pslldq: shiftBytes(-1),
  Pblendw: blend(8),
  Blendps: blend(4),
  Blendpd: blend(2),
  Pblendvb: variableBlend('i8x16'),
  Blendvps: variableBlend('i32x4'),
  Blendvpd: variableBlend('i64x2'),
};
