import { SHUFFLE } from '../ir/operations';
import { NOWHERE, type Slot, type Type, type Value } from '../ir/value';
import type { Code } from '../wasm/code';

/** Records that something will need `value`, so that a value with one user takes no local. */
export function countUse(value: Value): void {
  if (value.uses++ === 0) value.operands.forEach(countUse);
}

/** Turns IR expressions into WebAssembly, computing each value when it is first needed. */
export class ValueEmitter {
  private readonly free: Record<Type, number[]> = { i32: [], i64: [], f32: [], f64: [], v128: [] };
  /** Values that are in locals, and the locals to free with them, oldest first. */
  private readonly held: { value: Value | undefined; type: Type; local: number }[] = [];

  constructor(
    private readonly code: Code,
    private readonly pushSlot: (slot: Slot) => void,
  ) {}

  push(value: Value): void {
    const { code } = this;
    if (value.location !== NOWHERE) {
      code.get(value.location);
    } else if (value.isConstant) {
      this.pushConstant(value);
    } else {
      this.compute(value);
      if (value.uses > 1) code.tee(this.bind(value));
    }
  }

  /** Makes sure that `value` no longer depends on any slot. */
  fix(value: Value): void {
    if (value.location !== NOWHERE || value.isConstant) return;
    this.compute(value);
    this.code.set(this.bind(value));
  }

  /** Gives `value` a local, for the caller to set. */
  bind(value: Value): number {
    return (value.location = this.allocate(value.type, value));
  }

  /** A local that lasts until the end of the scope. */
  temporary(type: Type): number {
    return this.allocate(type, undefined);
  }

  /** Runs `body`, then forgets what it computed, which the code after it cannot rely on. */
  scope(body: () => void): void {
    const depth = this.held.length;
    body();
    while (this.held.length > depth) {
      const { value, type, local } = this.held.pop()!;
      if (value) value.location = NOWHERE;
      this.free[type].push(local);
    }
  }

  private allocate(type: Type, value: Value | undefined): number {
    const local = this.free[type].pop() ?? this.code.newLocal(type);
    this.held.push({ value, type, local });
    return local;
  }

  private compute({ slot, operation, operands }: Value): void {
    if (slot) return this.pushSlot(slot);
    if (operation === SHUFFLE) {
      this.push(operands[0]);
      this.push(operands[1]);
      this.code.op(SHUFFLE).lanes(operands[2].bits);
    } else {
      for (const operand of operands) this.push(operand);
      this.code.op(operation!);
    }
  }

  private pushConstant({ type, bits }: Value): void {
    if (type === 'i32') this.code.i32(Number(bits));
    else if (type === 'i64') this.code.i64(bits < 0x8000_0000n ? Number(bits) : bits);
    else this.code.v128(bits);
  }
}
