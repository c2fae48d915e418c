import type { ObjectTypeName, RightName } from './objects';

/** How a debugger should show an argument. */
export type ArgumentKind =
  'cap' | 'slot' | 'number' | 'word' | 'address' | 'rights' | 'mapFlags' | 'objectType' | 'msginfo';

export interface Argument {
  readonly name: string;
  readonly kind: ArgumentKind;
  /** For a cap: the type it must name, and the right it must have. */
  readonly type?: ObjectTypeName;
  readonly right?: RightName;
  /** For two values packed into one word: the one in bits 63:32. */
  readonly high?: Argument;
}

export function arg(name: string, kind: ArgumentKind = 'number'): Argument {
  return { name, kind };
}

export function cap(name: string, type?: ObjectTypeName, right?: RightName): Argument {
  return { name, kind: 'cap', type, right };
}

export function packed(high: Argument, low: Argument): Argument {
  return { ...low, high };
}

/** An argument as a reference shows it: `dest: CNode [WRITE]`, `count<<32 | flags`. */
export function describeArgument({ name, type, right, high }: Argument): string {
  if (high) return `${high.name}<<32 | ${name}`;
  return name + (type ? `: ${type}` : '') + (right ? ` [${right}]` : '');
}
