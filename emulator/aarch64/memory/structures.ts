import type { Builder } from '../../ir/builder';
import type { Value } from '../../ir/value';
import { type Check, type Encoding, type Fields, type Lifter, type Row, family } from '../encoding';
import {
  read,
  readOrSp,
  readVector,
  scalarShape,
  sequence,
  writeOrSp,
  writeVector,
} from '../operands';
import { SP_OR_ZERO } from '../state';
import { loadScalar } from './transfers';

/** ld1 to ld4 and st1 to st4. */

/** Where a lane comes from. */
type Source = readonly [vector: number, lane: number];

/** Builds a vector from the lanes of up to four others. */
function gather(b: Builder, vectors: readonly Value[], sources: readonly Source[]): Value {
  const count = sources.length;
  const fromPair = (first: number): Value =>
    b.shuffle(
      vectors[first],
      vectors[first + 1] ?? vectors[first],
      sources.map(([vector, lane]) => (vector % 2) * count + lane),
    );
  if (vectors.length <= 2) return fromPair(0);
  const merged = sources.map(([vector], lane) => (vector < 2 ? lane : count + lane));
  return b.shuffle(fromPair(0), fromPair(2), merged);
}

/** Turns registers into the pieces of memory that interleave them, or back if it `loads`. */
function transpose(b: Builder, vectors: Value[], { Q, size, loads }: Fields): Value[] {
  const lanes = (8 << Q) >> size;
  const source = (vector: number, lane: number): Source => {
    const element = loads ? lane * vectors.length + vector : vector * lanes + lane;
    return loads
      ? [Math.floor(element / lanes), element % lanes]
      : [element % vectors.length, Math.floor(element / vectors.length)];
  };
  return vectors.map((_, vector) => {
    const sources = sequence(16 >> size, (lane) => source(vector, lane % lanes));
    return gather(b, vectors, sources);
  });
}

/** The addresses of `count` accesses of `bytes` bytes. It also advances a post-indexed base. */
function addresses(b: Builder, { post, Rm, Rn }: Fields, count: number, bytes: number): Value[] {
  const base = readOrSp(b, Rn);
  if (post) writeOrSp(b, Rn, b.add(base, Rm === SP_OR_ZERO ? count * bytes : read(b, Rm)));
  return sequence(count, (index) => b.add(base, index * bytes));
}

function wholeRegisters(count: number, interleaved: boolean): Lifter {
  return (b, f) => {
    const { Q, Rt } = f;
    const places = addresses(b, f, count, 8 << Q);
    const arrange = (vectors: Value[]): Value[] =>
      interleaved ? transpose(b, vectors, f) : vectors;
    if (f.loads) {
      const pieces = places.map((address) => loadScalar(b, address, 8 << Q));
      const vectors = pieces.map((piece) => (Q ? piece : b.op('f64x2.splat', piece)));
      arrange(vectors).forEach((vector, index) => writeVector(b, Rt + index, vector, 64 << Q));
    } else {
      arrange(sequence(count, (index) => readVector(b, Rt + index))).forEach((vector, index) =>
        b.store(places[index], Q ? vector : b.lane('f64x2', vector, 0)),
      );
    }
  };
}

/** `index` is the lane's first byte, apart from its low bit for a lane of 8 bytes. */
function oneLane(bytes: number): Lifter {
  return (b, f) => {
    const [shape, lane] = [scalarShape(8 * bytes), Math.floor(f.index / bytes)];
    addresses(b, f, registerCount(f), bytes).forEach((address, index) => {
      const vector = readVector(b, f.Rt + index);
      if (!f.loads) return b.store(address, b.lane(shape, vector, lane), bytes);
      writeVector(b, f.Rt + index, b.withLane(shape, vector, lane, loadScalar(b, address, bytes)));
    });
  };
}

const loadAndReplicate: Lifter = (b, f) => {
  const bytes = 1 << f.size;
  addresses(b, f, registerCount(f), bytes).forEach((address, index) => {
    const vector = b.op(`${scalarShape(8 * bytes)}.splat`, loadScalar(b, address, bytes));
    writeVector(b, f.Rt + index, vector, 64 << f.Q);
  });
};

function registerCount({ countHigh, countLow }: Fields): number {
  return 2 * countHigh + countLow + 1;
}

const hasLanes: Check = ({ Q, size }) => Q === 1 || size < 3;

const WHOLE_REGISTERS: readonly Row[] = [
  ['ld1 st1', '0111', wholeRegisters(1, false)],
  ['ld1 st1', '1010', wholeRegisters(2, false)],
  ['ld1 st1', '0110', wholeRegisters(3, false)],
  ['ld1 st1', '0010', wholeRegisters(4, false)],
  ['ld2 st2', '1000', wholeRegisters(2, true), hasLanes],
  ['ld3 st3', '0100', wholeRegisters(3, true), hasLanes],
  ['ld4 st4', '0000', wholeRegisters(4, true), hasLanes],
];

const ONE_LANE: readonly Row[] = [
  ['ldN stN', '00', oneLane(1)],
  ['ldN stN', '01', oneLane(2), ({ index }) => index % 2 === 0],
  ['ldN stN', '10', oneLane(4), ({ index }) => index % 4 === 0],
  ['ldN stN', '10', oneLane(8), ({ index }) => index % 8 === 1],
];

export const STRUCTURES: readonly Encoding[] = [
  ...family('0 Q 001100 post loads 0 Rm _ size:2 Rn Rt', WHOLE_REGISTERS),
  ...family('0 index 001101 post loads countLow Rm _ countHigh index:3 Rn Rt', ONE_LANE),
  ...family('0 Q 001101 post 1 countLow Rm _ countHigh 0 size:2 Rn Rt', [
    ['ldNr', '11', loadAndReplicate],
  ]),
].map((encoding) => ({
  ...encoding,
  allows: (f) => (f.post === 1 || f.Rm === 0) && (encoding.allows?.(f) ?? true),
}));
