import type { RegisterFile } from '../../emulator';
import { Right, type Argument, type LabelName, type ObjectTypeName } from '../abi';
import type { Cap } from '../cap/capability';
import { requireCap, requireObject } from '../cap/checks';
import type { ObjectOf } from '../cap/object';
import type { Kernel } from '../kernel';
import { refuseArgument } from '../refusal';
import type { Tcb } from '../sched/tcb';

/** What a handler returns when it has set the thread's result itself, or blocked the thread. */
export const HANDLED = Symbol('handled');

/** A syscall's value. Returning nothing gives 0. */
export type Outcome = number | bigint | void | typeof HANDLED;

export const NO_DEPTHS = [0, 0] as const;

/** A syscall in progress. Its arguments are numbered, named and typed as in the ABI table. */
export class Call {
  /** The cap in a0, once it has been found. */
  subject: Cap | null = null;
  label: LabelName | undefined = undefined;
  /** From SetInvokeDepths, if this is a call that uses them up. */
  depths: readonly [number, number] = NO_DEPTHS;
  private readonly registers: RegisterFile;
  private firstRegister = 0;

  constructor(
    readonly kernel: Kernel,
    readonly thread: Tcb,
    private args: readonly Argument[],
  ) {
    this.registers = thread.registers;
  }

  /** From here on, the arguments are those of an invoke label: a2 is number 0. */
  enterLabel(label: LabelName, args: readonly Argument[]): void {
    this.label = label;
    this.args = args;
    this.firstRegister = 2;
  }

  nameOf(index: number): string {
    return this.args[index].name;
  }

  /** For addresses and counts: exact below 2^53, and out of every range above. */
  number(index: number): number {
    return this.kernel.registerModel.argumentNumber(this.registers, this.firstRegister + index);
  }

  word(index: number): bigint {
    return this.kernel.registerModel.argument(this.registers, this.firstRegister + index);
  }

  low(index: number): number {
    return this.kernel.registerModel.argumentLow(this.registers, this.firstRegister + index);
  }

  high(index: number): number {
    return this.kernel.registerModel.argumentHigh(this.registers, this.firstRegister + index);
  }

  /** An argument that must lie in a range. */
  between(index: number, least: number, most: number, code?: number): number {
    const value = this.number(index);
    if (value < least || value > most) this.refuse(index, `from ${least} to ${most}`, code);
    return value;
  }

  refuse(index: number, rule: string, code?: number): never {
    refuseArgument(this.nameOf(index), this.word(index), rule, code);
  }

  /** The cap at the address in an argument, whatever it is. */
  anyCap(index: number): Cap {
    const { kernel, thread } = this;
    const cap = requireCap(kernel, thread, this.low(index), this.high(index), this.nameOf(index));
    if (this.firstRegister + index === 0) this.subject = cap;
    return cap;
  }

  /** A cap argument, with the type and the right that the ABI table asks of it. */
  cap<Type extends ObjectTypeName>(index: number, type: Type): Cap & { object: ObjectOf<Type> } {
    const cap = this.anyCap(index);
    const { name, right } = this.args[index];
    requireObject(cap, type, right ? Right[right] : 0, name);
    return cap as Cap & { object: ObjectOf<Type> };
  }

  object<Type extends ObjectTypeName>(index: number, type: Type): ObjectOf<Type> {
    return this.cap(index, type).object;
  }
}

/** The operations on one type of object. */
export type Invocations<Type extends ObjectTypeName> = {
  readonly [Name in LabelName]?: (call: Call, object: ObjectOf<Type>) => Outcome;
};
