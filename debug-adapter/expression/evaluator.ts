import type { Frame } from '../symbols/unwind/frames';
import { charType, INT, UNSIGNED_LONG } from '../values/builtin-types';
import { contentsOf } from '../values/contents';
import { ValueError } from '../values/errors';
import { registerNamed } from '../values/registers';
import { ConstantStorage } from '../values/storage';
import { typeName } from '../values/type-names';
import { arrayOf, bare, pointerTo, type Type } from '../values/types';
import {
  elementOf,
  fieldsOf,
  isScalar,
  loadInteger,
  loadScalar,
  requireSize,
  scalarValue,
  valueAt,
  type Field,
  type Value,
} from '../values/value';
import {
  applyBinary,
  applyUnary,
  commonType,
  isPointer,
  promote,
  truthValue,
  type Operand,
} from './arithmetic';
import { addressOf, cast, decay, store } from './conversions';
import { lookUpType, lookUpValue, suggestion, type ConstantLookup } from './lookup';
import { callStringFunction, STRING_FUNCTIONS, stringFunctionType } from './string-functions';
import type { Assignment, Expression, TypeSyntax } from './syntax';

export interface EvaluateOptions {
  /** Refuses assignments, as a hover must. */
  readOnly?: boolean;
  constant?: ConstantLookup;
}

export class Evaluator {
  constructor(
    private readonly frame: Frame,
    private readonly options: EvaluateOptions,
    /** For what C does not evaluate, such as the operand of `sizeof`: every scalar reads as 1. */
    private readonly typeOnly = false,
  ) {}

  evaluate(node: Expression): Value {
    const { frame } = this;
    switch (node.kind) {
      case 'number':
        return node.value;
      case 'character':
        return this.character(node.bytes);
      case 'string': {
        const bytes = Uint8Array.from([...node.bytes, 0]);
        const type = arrayOf(charType(frame.program.arch), bytes.length);
        return { type, storage: new ConstantStorage(bytes) };
      }
      case 'name':
        return lookUpValue(frame, node.name, this.options.constant);
      case 'register': {
        const register = registerNamed(frame, node.name);
        if (!register) throw new ValueError(`${frame.program.arch} has no register $${node.name}`);
        return register;
      }
      case 'member':
        return this.member(this.evaluate(node.object), node.name);
      case 'index':
        return this.index(this.evaluate(node.object), this.evaluate(node.index));
      case 'call':
        return this.call(node.name, node.arguments);
      case 'unary':
        return this.unary(node.operator, node.operand);
      case 'cast': {
        const type = this.resolve(node.type);
        const operand = this.evaluate(node.operand);
        return this.typeOnly && isScalar(type) ? scalarValue(1n, type) : cast(operand, type);
      }
      case 'sizeofType':
        return sizeValue(this.resolve(node.type));
      case 'binary':
        return this.binary(node.operator, this.evaluate(node.left), node.right);
      case 'conditional':
        return this.isTrue(this.evaluate(node.condition))
          ? this.choose(node.ifTrue, node.ifFalse)
          : this.choose(node.ifFalse, node.ifTrue);
      case 'assignment':
        return this.assign(node);
    }
  }

  /** As in GDB, `.` and `->` both go through a pointer. */
  fieldsOf(value: Value): Field[] {
    const object = isPointer(value.type) ? this.dereference(value) : value;
    const contents = contentsOf(object, this.frame.target);
    if (contents?.kind === 'fields') return contents.fields;
    if (contents && bare(object.type).kind === 'array') {
      return this.fieldsOf(elementOf(object.storage, contents.element, 0n));
    }
    if (bare(object.type).kind === 'struct') return fieldsOf(object);
    throw new ValueError(`${typeName(value.type)} is not a struct or a union`);
  }

  private get unevaluated(): Evaluator {
    return new Evaluator(this.frame, this.options, true);
  }

  private character(bytes: number[]): Value {
    if (bytes.length === 1) return scalarValue(BigInt(bytes[0]), charType(this.frame.program.arch));
    const characters = [...Buffer.from(bytes).toString()];
    if (characters.length !== 1) throw new ValueError('put several characters in double quotes');
    return scalarValue(BigInt(characters[0].codePointAt(0) ?? 0), { ...INT, style: 'unicode' });
  }

  private operand(value: Value): Operand {
    if (this.typeOnly && isScalar(value.type)) {
      return { scalar: loadScalar(scalarValue(1n, value.type)), type: promote(value) };
    }
    const decayed = decay(value);
    return { scalar: loadScalar(decayed), type: promote(decayed) };
  }

  private isTrue(value: Value): boolean {
    return Number(this.operand(value).scalar) !== 0;
  }

  private member(object: Value, name: string): Value {
    const fields = this.fieldsOf(object);
    const field = fields.find((known) => known.name === name || known.name === `__${name}`);
    if (field) return field;
    const hint = suggestion(
      name,
      fields.map((known) => known.name),
    );
    throw new ValueError(`${typeName(object.type)} has no member '${name}'${hint}`);
  }

  private index(object: Value, index: Value): Value {
    const pointer = bare(object.type);
    // Indexing a Rust reference indexes what it refers to.
    const isReference = pointer.kind === 'pointer' && pointer.name?.startsWith('&');
    const contents = contentsOf(isReference ? this.dereference(object) : object, this.frame.target);
    const position = this.operand(index);
    if (contents?.kind === 'elements' && typeof position.scalar === 'bigint') {
      return elementOf(contents.array.storage, contents.element, position.scalar);
    }
    if (!isPointer(object.type) && !isPointer(position.type)) {
      throw new ValueError(`cannot index ${typeName(object.type)} with ${typeName(index.type)}`);
    }
    return this.dereference(applyBinary('+', this.operand(object), position));
  }

  private dereference(value: Value): Value {
    const array = bare(value.type);
    if (array.kind === 'array') return elementOf(value.storage, array.element, 0n);
    const { scalar, type } = this.operand(value);
    const pointer = bare(type);
    if (pointer.kind !== 'pointer' || bare(pointer.target).kind === 'void') {
      throw new ValueError(`cannot dereference ${typeName(value.type)}; cast it, as in *(int *)p`);
    }
    return valueAt(this.frame.target, BigInt(scalar), pointer.target);
  }

  private call(name: string, list: Expression[]): Value {
    const count = STRING_FUNCTIONS.get(name);
    if (count === undefined) {
      const known = [...STRING_FUNCTIONS.keys()].join(', ');
      throw new ValueError(`the debugger does not run the program's functions, only ${known}`);
    }
    if (list.length !== count) {
      throw new ValueError(`${name} takes ${count} argument${count > 1 ? 's' : ''}`);
    }
    if (this.typeOnly) return scalarValue(1n, stringFunctionType(name));
    const values = list.map((argument) => this.evaluate(argument));
    return callStringFunction(name, values, this.frame.target);
  }

  private unary(operator: string, operand: Expression): Value {
    if (operator === 'sizeof') {
      return sizeValue(
        operand.kind === 'character' ? INT : this.unevaluated.evaluate(operand).type,
      );
    }
    const value = this.evaluate(operand);
    if (operator === '*') return this.dereference(value);
    if (operator === '&') return scalarValue(addressOf(value), pointerTo(value.type));
    return applyUnary(operator, this.operand(value));
  }

  private binary(operator: string, left: Value, right: Expression): Value {
    if (operator === '&&')
      return truthValue(this.isTrue(left) && this.isTrue(this.evaluate(right)));
    if (operator === '||')
      return truthValue(this.isTrue(left) || this.isTrue(this.evaluate(right)));
    if (operator === '@') {
      return valueAt(this.frame.target, addressOf(left), arrayOf(left.type, this.count(right)));
    }
    return applyBinary(operator, this.operand(left), this.operand(this.evaluate(right)));
  }

  /** The branch not taken still has a say in the type of the result. */
  private choose(taken: Expression, other: Expression): Value {
    const value = this.evaluate(taken);
    const type = commonType(promote(value), promote(this.unevaluated.evaluate(other)));
    return type ? scalarValue(this.operand(value).scalar, type) : value;
  }

  private assign({ operator, target, source, yieldsOldValue }: Assignment): Value {
    const destination = this.evaluate(target);
    if (this.typeOnly) return destination;
    if (this.options.readOnly) throw new ValueError('an assignment is not allowed here');
    const old = yieldsOldValue ? cast(destination, destination.type) : undefined;
    store(
      destination,
      operator ? this.binary(operator, destination, source) : this.evaluate(source),
    );
    return old ?? destination;
  }

  private count(node: Expression): number {
    const count = loadInteger(new Evaluator(this.frame, this.options).evaluate(node));
    if (count < 0n || count > 0xffff_ffffn) throw new ValueError(`${count} is not a valid length`);
    return Number(count);
  }

  private resolve({ words, derivations }: TypeSyntax): Type {
    return derivations.reduce<Type>(
      (type, step) => {
        if (step.kind === 'pointer') return pointerTo(type);
        if (step.kind === 'array') return arrayOf(type, step.count && this.count(step.count));
        const parameters = step.parameters.map((parameter) => this.resolve(parameter));
        return { kind: 'function', result: type, parameters, isVariadic: false };
      },
      lookUpType(this.frame, words),
    );
  }
}

const sizeValue = (type: Type): Value => scalarValue(BigInt(requireSize(type)), UNSIGNED_LONG);
