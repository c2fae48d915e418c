import type { Builder } from '../../ir/builder';
import type { Operand } from '../../ir/expressions';
import type { Shape } from '../../ir/operations';
import type { Value } from '../../ir/value';
import { integerShape, lowPart, replicate, sequence } from '../operands';
import { SATURATED } from '../state';

/** Integer operations on lanes of any width, including those that WebAssembly has for only some. */
export class Lanes {
  readonly shape: Shape;
  /** Lanes in a whole vector. */
  readonly count: number;
  private readonly suffix: 's' | 'u';

  /** Only the low `usedBits` bits of a vector are part of the instruction. */
  constructor(
    readonly b: Builder,
    readonly bits: number,
    readonly signed: boolean,
    readonly usedBits: number,
  ) {
    this.shape = integerShape(bits);
    this.count = 128 / bits;
    this.suffix = signed ? 's' : 'u';
  }

  /** The lanes of twice the width that the low half of these widens to. */
  get wide(): Lanes {
    return new Lanes(this.b, 2 * this.bits, this.signed, Math.min(128, 2 * this.usedBits));
  }

  as(signedness: 'signed' | 'unsigned'): Lanes {
    return new Lanes(this.b, this.bits, signedness === 'signed', this.usedBits);
  }

  op(verb: string, ...operands: Operand[]): Value {
    return this.b.op(`${this.shape}.${verb}`, ...operands);
  }

  /** An operation that has a signed and an unsigned form. */
  signedOp(verb: string, ...operands: Operand[]): Value {
    return this.op(`${verb}_${this.suffix}`, ...operands);
  }

  constant(value: number | bigint): Value {
    return this.b.constant('v128', replicate(BigInt(value), this.bits, 128));
  }

  get signBit(): Value {
    return this.constant(1n << BigInt(this.bits - 1));
  }

  add(x: Value, y: Value): Value {
    return this.op('add', x, y);
  }

  sub(x: Value, y: Value): Value {
    return this.op('sub', x, y);
  }

  mul(x: Value, y: Value): Value {
    if (this.bits > 8) return this.op('mul', x, y);
    return this.narrow(this.multiplyLong(x, y, false), this.multiplyLong(x, y, true));
  }

  /** Takes the bits of `x` where `mask` is set, and those of `y` elsewhere. */
  choose(mask: Value, x: Value, y: Value): Value {
    return this.b.op('v128.bitselect', x, y, mask);
  }

  compare(verb: 'gt' | 'ge', x: Value, y: Value): Value {
    if (this.bits < 64 || this.signed) return this.signedOp(verb, x, y);
    return this.op(`${verb}_s`, this.b.xor(x, this.signBit), this.b.xor(y, this.signBit));
  }

  isNegative(x: Value): Value {
    return this.op('lt_s', x, 0);
  }

  shiftLeft(x: Value, amount: number): Value {
    if (amount === 0) return x;
    return amount < this.bits ? this.op('shl', x, amount) : this.constant(0);
  }

  shiftRight(x: Value, amount: number): Value {
    if (amount === 0) return x;
    if (amount < this.bits) return this.signedOp('shr', x, amount);
    return this.signed ? this.isNegative(x) : this.constant(0);
  }

  /** Extends the lanes of one half to twice their width. */
  widen(x: Value, upper: boolean): Value {
    return this.wide.signedOp(`extend_${upper ? 'high' : 'low'}_${this.shape}`, x);
  }

  multiplyLong(x: Value, y: Value, upper: boolean): Value {
    return this.wide.signedOp(`extmul_${upper ? 'high' : 'low'}_${this.shape}`, x, y);
  }

  /** Adds neighbouring lanes into lanes of twice their width. */
  addPairsLong(x: Value): Value {
    const { wide, bits } = this;
    if (bits < 32) return wide.signedOp(`extadd_pairwise_${this.shape}`, x);
    return wide.add(wide.shiftRight(x, bits), wide.shiftRight(wide.shiftLeft(x, bits), bits));
  }

  /** Picks each lane from those of `x` and then `y`, numbered through both. */
  permute(x: Value, y: Value, source: (lane: number) => number): Value {
    return this.b.shuffle(x, y, sequence(this.count, source));
  }

  /** Truncates wide lanes to these. */
  narrow(low: Value, high = low): Value {
    return this.permute(low, high, (lane) => 2 * lane);
  }

  /** The even or the odd lanes among the used ones of `x` and then `y`. */
  unzip(x: Value, y: Value, odd: number): Value {
    const used = this.usedBits / this.bits;
    return this.permute(x, y, (lane) => {
      const source = 2 * (lane % used) + odd;
      return source < used ? source : source - used + this.count;
    });
  }

  /** Sets FPSR.QC if any used bit of `evidence` is set. */
  noteSaturation(evidence: Value): void {
    const { b } = this;
    b.set(SATURATED, b.or(b.get(SATURATED), lowPart(b, evidence, this.usedBits)));
  }
}
