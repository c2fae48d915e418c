import { bytesToBigInt } from './bytes';
import { FormatError } from './damage';

/** Enough for 128-bit constants. */
const MAX_LEB_BYTES = 19;

const decoder = new TextDecoder();

/** The contents of one length-prefixed DWARF record. */
export interface SizedRecord {
  /** Positioned after the length, and ending with the record. Offsets stay those of the section. */
  body: ByteReader;
  offsetSize: 4 | 8;
}

/** A little-endian cursor that throws FormatError where it would leave its bounds. */
export class ByteReader {
  constructor(
    readonly data: Uint8Array,
    public offset = 0,
    readonly end = data.length,
  ) {}

  get atEnd(): boolean {
    return this.offset >= this.end;
  }

  /** Returns the offset of the skipped bytes. */
  skip(length: number): number {
    const start = this.offset;
    if (!(start >= 0 && length >= 0 && start + length <= this.end)) {
      throw new FormatError('the data ends too early');
    }
    this.offset += length;
    return start;
  }

  u8(): number {
    return this.data[this.skip(1)];
  }

  /** Exact up to 2^53, which covers every valid address, offset and size. */
  unsigned(size: number): number {
    const start = this.skip(size);
    let value = 0;
    for (let index = size - 1; index >= 0; index--) value = value * 256 + this.data[start + index];
    return value;
  }

  signed(size: number): number {
    return Number(this.bigSigned(size));
  }

  bigUnsigned(size: number): bigint {
    return bytesToBigInt(this.bytes(size));
  }

  bigSigned(size: number): bigint {
    return BigInt.asIntN(size * 8, this.bigUnsigned(size));
  }

  uleb(): number {
    let value = 0;
    for (let index = 0, scale = 1; index < MAX_LEB_BYTES; index++, scale *= 128) {
      const byte = this.u8();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw new FormatError('a number is too long');
  }

  sleb(): number {
    return Number(this.bigSleb());
  }

  bigUleb(): bigint {
    const start = this.offset;
    const estimate = this.uleb();
    if (Number.isSafeInteger(estimate)) return BigInt(estimate);
    const groups = this.data.subarray(start, this.offset);
    return groups.reduceRight((value, byte) => (value << 7n) | BigInt(byte & 0x7f), 0n);
  }

  bigSleb(): bigint {
    const start = this.offset;
    const value = this.bigUleb();
    return BigInt.asIntN((this.offset - start) * 7, value);
  }

  bytes(length: number): Uint8Array {
    return this.data.subarray(this.skip(length), this.offset);
  }

  /** A string up to its zero byte, which is consumed too. */
  string(): string {
    const start = this.offset;
    while (this.u8() !== 0);
    return decoder.decode(this.data.subarray(start, this.offset - 1));
  }

  /** Splits off the next `length` bytes. */
  slice(length: number): ByteReader {
    return new ByteReader(this.data, this.skip(length), this.offset);
  }

  /** Splits off a record that starts with a 32-bit or 64-bit DWARF length. */
  record(): SizedRecord {
    const length = this.unsigned(4);
    return length === 0xffff_ffff
      ? { body: this.slice(this.unsigned(8)), offsetSize: 8 }
      : { body: this.slice(length), offsetSize: 4 };
  }
}
