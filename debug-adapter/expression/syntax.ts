import type { Value } from '../values/value';

/** A type as written: the words of its base, and what is built on that, innermost first. */
export interface TypeSyntax {
  words: string[];
  derivations: Derivation[];
}

export type Derivation =
  | { kind: 'pointer' }
  | { kind: 'array'; count?: Expression }
  | { kind: 'function'; parameters: TypeSyntax[] };

export type Expression =
  | { kind: 'number'; value: Value }
  | { kind: 'character' | 'string'; bytes: number[] }
  | { kind: 'name' | 'register'; name: string }
  | { kind: 'member'; object: Expression; name: string }
  | { kind: 'index'; object: Expression; index: Expression }
  | { kind: 'call'; name: string; arguments: Expression[] }
  | { kind: 'unary'; operator: string; operand: Expression }
  | { kind: 'cast'; type: TypeSyntax; operand: Expression }
  | { kind: 'sizeofType'; type: TypeSyntax }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression }
  | { kind: 'conditional'; condition: Expression; ifTrue: Expression; ifFalse: Expression }
  | Assignment;

/** Also `++` and `--`. */
export interface Assignment {
  kind: 'assignment';
  /** The `+` of `+=`; empty for a plain assignment. */
  operator: string;
  target: Expression;
  source: Expression;
  yieldsOldValue?: boolean;
}

export const TYPE_TAGS = new Set(['struct', 'union', 'enum']);
export const TYPE_QUALIFIERS = new Set(['const', 'volatile', 'restrict']);
// prettier-ignore
export const TYPE_KEYWORDS = new Set([
  'void', 'char', 'short', 'int', 'long', 'float', 'double', 'signed', 'unsigned', '_Bool',
  '__int128',
]);
