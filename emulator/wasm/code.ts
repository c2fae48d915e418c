/** The WebAssembly value types, which are also the IR's. */
export type Type = 'i32' | 'i64' | 'f32' | 'f64' | 'v128';

export const TYPE_CODES: Readonly<Record<Type, number>> = {
  i32: 0x7f,
  i64: 0x7e,
  f32: 0x7d,
  f64: 0x7c,
  v128: 0x7b,
};

export const TYPE_BYTES: Readonly<Record<Type, number>> = {
  i32: 4,
  i64: 8,
  f32: 4,
  f64: 8,
  v128: 16,
};

export const SIMD_PREFIX = 0xfd;
const NO_RESULT = 0x40;

/** Zero-extending loads and truncating stores, by type and size in bytes. */
const MEMORY_OPCODES: Readonly<Record<Type, Record<number, [load: number, store: number]>>> = {
  i32: { 1: [0x2d, 0x3a], 2: [0x2f, 0x3b], 4: [0x28, 0x36] },
  i64: { 1: [0x31, 0x3c], 2: [0x33, 0x3d], 4: [0x35, 0x3e], 8: [0x29, 0x37] },
  f32: { 4: [0x2a, 0x38] },
  f64: { 8: [0x2b, 0x39] },
  v128: { 16: [0x00, 0x0b] },
};

/** A growing buffer of bytes and LEB128 numbers. */
export class ByteWriter {
  private buffer = new Uint8Array(1024);
  private length = 0;

  byte(value: number): this {
    if (this.length === this.buffer.length) this.reserve(1);
    this.buffer[this.length++] = value;
    return this;
  }

  bytes(values: ArrayLike<number>): this {
    if (values.length === 1) return this.byte(values[0]);
    this.reserve(values.length);
    this.buffer.set(values, this.length);
    this.length += values.length;
    return this;
  }

  unsigned(value: number): this {
    for (; value > 0x7f; value >>>= 7) this.byte(value | 0x80);
    return this.byte(value);
  }

  signed(value: number): this {
    for (value |= 0; value < -64 || value > 63; value >>= 7) this.byte(value | 0x80);
    return this.byte(value & 0x7f);
  }

  /** A length, then that many bytes. */
  sized(content: ArrayLike<number>): this {
    return this.unsigned(content.length).bytes(content);
  }

  finish(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}

/** The target of a branch: the end of a block, or the start of a loop. */
export interface Label {
  readonly depth: number;
}

/** Writes the body of one WebAssembly function. */
export class Code extends ByteWriter {
  readonly locals: Type[] = [];
  private depth = 0;

  constructor(
    readonly parameters: readonly Type[],
    readonly results: readonly Type[],
  ) {
    super();
  }

  newLocal(type: Type): number {
    return this.parameters.length + this.locals.push(type) - 1;
  }

  get(local: number): this {
    return this.byte(0x20).unsigned(local);
  }

  set(local: number): this {
    return this.byte(0x21).unsigned(local);
  }

  tee(local: number): this {
    return this.byte(0x22).unsigned(local);
  }

  i32(value: number): this {
    return this.byte(0x41).signed(value);
  }

  i64(value: number | bigint): this {
    this.byte(0x42);
    if (typeof value === 'number' && value === (value | 0)) return this.signed(value);
    let rest = BigInt.asIntN(64, BigInt(value));
    for (; rest < -64n || rest > 63n; rest >>= 7n) this.byte(Number(rest & 0x7fn) | 0x80);
    return this.byte(Number(rest & 0x7fn));
  }

  v128(value: bigint): this {
    return this.byte(SIMD_PREFIX).byte(0x0c).lanes(value);
  }

  /** Sixteen immediate bytes. */
  lanes(value: bigint): this {
    for (let lane = 0; lane < 16; lane++, value >>= 8n) this.byte(Number(value & 0xffn));
    return this;
  }

  op(operation: { readonly code: readonly number[] }): this {
    return this.bytes(operation.code);
  }

  load(type: Type, offset: number, size = TYPE_BYTES[type]): this {
    return this.access(type, MEMORY_OPCODES[type][size][0], offset);
  }

  store(type: Type, offset: number, size = TYPE_BYTES[type]): this {
    return this.access(type, MEMORY_OPCODES[type][size][1], offset);
  }

  /** Loads from a fixed address. */
  loadAt(type: Type, address: number): this {
    return this.i32(0).load(type, address);
  }

  /** Stores what `value` pushes at a fixed address. */
  storeAt(type: Type, address: number, value: () => void): this {
    this.i32(0);
    value();
    return this.store(type, address);
  }

  openBlock(): Label {
    return this.open(0x02);
  }

  openLoop(): Label {
    return this.open(0x03);
  }

  end(): this {
    this.depth--;
    return this.byte(0x0b);
  }

  block(body: (end: Label) => void): this {
    body(this.openBlock());
    return this.end();
  }

  loop(body: (start: Label) => void): this {
    body(this.openLoop());
    return this.end();
  }

  /** Pops a condition. */
  when(body: () => void): this {
    this.open(0x04);
    body();
    return this.end();
  }

  branch(label: Label): this {
    return this.byte(0x0c).unsigned(this.depth - label.depth);
  }

  branchIf(label: Label): this {
    return this.byte(0x0d).unsigned(this.depth - label.depth);
  }

  /** Pops an index. One that is out of range takes the last label. */
  branchTable(labels: readonly Label[]): this {
    this.byte(0x0e).unsigned(labels.length - 1);
    for (const label of labels) this.unsigned(this.depth - label.depth);
    return this;
  }

  call(index: number): this {
    return this.byte(0x10).unsigned(index);
  }

  /** Calls through the module's table, with the signature of function `like`. */
  callIndirect(like: number): this {
    return this.byte(0x11).unsigned(like).byte(0);
  }

  return(): this {
    return this.byte(0x0f);
  }

  unreachable(): this {
    return this.byte(0x00);
  }

  private open(opcode: number): Label {
    this.byte(opcode).byte(NO_RESULT);
    return { depth: ++this.depth };
  }

  private access(type: Type, opcode: number, offset: number): this {
    if (type === 'v128') this.byte(SIMD_PREFIX);
    return this.byte(opcode).byte(0).unsigned(offset);
  }
}
